using static ExtentTracker.Lab.Evaluation.Figure;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>The headline figures: whether movers move, parked things stay parked, and boxes and classes are right.</summary>
internal static class Scorecard
{
    public static IReadOnlyList<Figure> Of(IReadOnlyList<MatchedFrame> frames)
    {
        var labels = frames.SelectMany(frame => frame.Labels).ToList();
        var matches = frames.SelectMany(frame => frame.Matches).ToList();
        var strays = frames.SelectMany(frame => frame.Strays).ToList();
        var movers = matches.FindAll(match => match.Label.IsMover);
        var parked = matches.FindAll(match => match.Label.Velocity.Length == 0);
        var vehicles = matches.FindAll(match => match.Label.Class == "car" || IsHeavy(match.Label));
        var ghosts = strays.Count(track => track.IsMover) + parked.Count(match => match.Track.IsMover);
        var followed = movers.Count(match => match.Track.Velocity.Length > match.Label.Velocity.Length / 2) - movers.Count(match => match.IsSwitch);
        var classed = matches.Count(match => match.Label.Class == match.Track.Class || (IsHeavy(match.Label) && IsHeavy(match.Track)));
        return
        [
            new("recall", Ratio(matches.Count, labels.Count), "labels with a track"),
            new("mover_mota", Ratio(followed - ghosts, labels.Count(label => label.IsMover)), "MOTA of what moves; 1 is perfect"),
            new("ghosts_per_frame", Ratio(ghosts, frames.Count), "moving tracks where nothing moves"),
            new("id_switches", matches.Count(match => match.IsSwitch), "changes of a label's track"),
            new("mover_velocity_rmse", Rms(movers.Select(match => match.VelocityError)), "m/s"),
            new("parked_speed_rms", Rms(parked.Select(match => match.Track.Velocity.Length)), "m/s"),
            new("centre_rmse", Rms(vehicles.Select(match => match.CentreError)), "m, of vehicles"),
            new("yaw_rmse_deg", Rms(vehicles.Select(match => match.YawError)), "degrees, of vehicles"),
            new("box_iou", Mean(vehicles.Select(match => match.Label.Iou(match.Track))), "of vehicles, from above"),
            new("class_accuracy", Ratio(classed, matches.Count), "tracks with their label's class"),
            new("false_road_users_per_frame", Ratio(strays.Count(track => track.Class != ObjectBox.Unknown), frames.Count), "classed tracks on no label"),
        ];
    }

    private static bool IsHeavy(ObjectBox box) => box.Class is "truck" or "bus";
}
