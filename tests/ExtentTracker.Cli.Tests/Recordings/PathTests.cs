using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Prediction;
using ExtentTracker.Lab.Evaluation;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class PathTests(ITestOutputHelper output)
{
    /// <summary>Whole seconds.</summary>
    private static readonly int[] Horizons = [1, 2];

    [SkippableFact]
    public void On_the_four_drives_paths_beat_constant_velocity_and_keep_within_their_covariance()
    {
        var misses = RecordedDrive.All.SelectMany(MissesOn).ToList();

        Assert.All(Horizons, horizon =>
        {
            var all = misses.FindAll(miss => miss.Horizon == horizon);
            var (path, straight) = (Rms(all.Select(miss => miss.Path)), Rms(all.Select(miss => miss.Straight)));
            var inside = all.Average(miss => miss.IsInside ? 1.0 : 0);
            output.WriteLine($"{horizon} s, {all.Count} paths: RMSE {path:F3} m, at constant velocity {straight:F3} m; {inside:P0} inside the 95 % ellipse");

            Assert.InRange(path, 0, 0.95 * straight);
            Assert.InRange(inside, 0.9, 1);
        });
    }

    private static double Rms(IEnumerable<Vec2> errors) => Math.Sqrt(errors.Average(error => error.LengthSquared));

    /// <summary>For each label that counts, has a track and is still labelled at the horizon, if it moves at either time.</summary>
    private static IEnumerable<Miss> MissesOn(RecordedDrive drive)
    {
        var truth = TracksReader.Read(drive.Truth, Assert.Fail);
        var (tracks, paths) = drive.Replay(PathOf);
        return
            from scan in truth.Zip(MatchedFrame.Of(truth, tracks, new ScoringRules()), (labels, frame) => (labels.Stamp, frame.Matches))
            from match in scan.Matches
            from horizon in Horizons
            let later = LabelAt(truth, match.Label.Id, scan.Stamp + horizon)
            where later is not null && (match.Label.IsMover || later.IsMover)
            let point = paths[match.Track][horizon]
            let error = point.Position - later.Centre.Xy
            select new Miss(horizon, error, match.Track.Centre.Xy + match.Track.Velocity * horizon - later.Centre.Xy, CovarianceTests.IsInside(error, point.Covariance));
    }

    /// <summary>Interpolated between two scans. Null unless both have the label.</summary>
    private static ObjectBox LabelAt(IReadOnlyList<ObjectFrame> truth, long id, double stamp)
    {
        var (before, after) = (truth.Last(frame => frame.Stamp < stamp), truth.FirstOrDefault(frame => frame.Stamp >= stamp));
        var (from, to) = (before.Objects.FirstOrDefault(label => label.Id == id), after?.Objects.FirstOrDefault(label => label.Id == id));
        return from is null || to is null ? null : to with { Centre = from.Centre + (to.Centre - from.Centre) * ((stamp - before.Stamp) / (after.Stamp - before.Stamp)) };
    }

    /// <summary>In steps of a second.</summary>
    private static PathPoint[] PathOf(TrackedObject item)
    {
        var path = new PathPoint[Horizons[^1] + 1];
        PathPredictor.Predict(item, 1, path);
        return path;
    }

    /// <summary>How far the path and a straight line at constant velocity end from the label, and whether the path's covariance allows for that.</summary>
    private sealed record Miss(int Horizon, Vec2 Path, Vec2 Straight, bool IsInside);
}
