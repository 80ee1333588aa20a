using static ExtentTracker.Lab.Evaluation.Figure;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>Every figure for one or more drives, pooled.</summary>
/// <param name="Headline">The scorecard.</param>
/// <param name="Overall">The standard metrics and errors, whatever class a track claims.</param>
/// <param name="Classes">The same for each class, in order of name.</param>
internal sealed record EvaluationResult(IReadOnlyList<Figure> Headline, IReadOnlyList<Figure> Overall, IReadOnlyList<(string Class, IReadOnlyList<Figure> Figures)> Classes)
{
    public static EvaluationResult Of(params IReadOnlyList<IReadOnlyList<MatchedFrame>> drives)
    {
        var frames = drives.SelectMany(drive => drive).ToList();
        var classes = frames.SelectMany(frame => frame.Labels.Concat(frame.Tracks.Where(track => track.Class != ObjectBox.Unknown)))
            .Select(box => box.Class).Distinct().Order(StringComparer.Ordinal);
        return new(Scorecard.Of(frames), Measure(drives, _ => true), [.. classes.Select(name => (name, Measure(drives, box => box.Class == name)))]);
    }

    /// <summary>The metrics compare the chosen labels with the chosen tracks. The errors are those of the chosen labels' tracks, of any class.</summary>
    private static IReadOnlyList<Figure> Measure(IReadOnlyList<IReadOnlyList<MatchedFrame>> drives, Func<ObjectBox, bool> chosen)
    {
        var (clear, hota, gospa) = (new ClearMot(), new Hota(), new Gospa());
        foreach (var drive in drives)
        {
            var frames = drive.Select(frame => new Comparison([.. frame.Labels.Where(chosen)], [.. frame.Tracks.Where(chosen)])).ToList();
            clear.AddSequence(frames);
            hota.AddSequence(frames);
            gospa.AddSequence(frames);
        }

        var matches = drives.SelectMany(drive => drive).SelectMany(frame => frame.Matches).Where(match => chosen(match.Label)).ToList();
        return
        [
            new("labels", clear.Labels, "labels"),
            new("mota", clear.Mota, "MOTA"),
            new("motp", clear.Motp, "MOTP, m"),
            new("misses", clear.Misses, "  misses"),
            new("false_positives", clear.FalsePositives, "  false positives"),
            new("mismatches", clear.Mismatches, "  mismatches"),
            new("hota", hota.Value, "HOTA"),
            new("det_a", hota.DetectionAccuracy, "  detection"),
            new("ass_a", hota.AssociationAccuracy, "  association"),
            new("gospa", gospa.Value, "GOSPA, m"),
            new("gospa_localisation", gospa.Localisation, "  localisation"),
            new("gospa_missed", gospa.Missed, "  missed"),
            new("gospa_false", gospa.False, "  false"),
            new("centre_rmse", Rms(matches.Select(match => match.CentreError)), "centre RMSE, m"),
            new("yaw_rmse_deg", Rms(matches.Select(match => match.YawError)), "yaw RMSE, deg"),
            new("velocity_rmse", Rms(matches.Select(match => match.VelocityError)), "velocity RMSE, m/s"),
            new("length_rmse", Rms(matches.Select(match => match.Label.Size.X - match.Track.Size.X)), "length RMSE, m"),
            new("width_rmse", Rms(matches.Select(match => match.Label.Size.Y - match.Track.Size.Y)), "width RMSE, m"),
            new("box_iou", Mean(matches.Select(match => match.Label.Iou(match.Track))), "box IoU"),
        ];
    }
}
