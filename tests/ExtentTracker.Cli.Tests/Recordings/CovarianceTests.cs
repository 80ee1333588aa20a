using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Evaluation;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class CovarianceTests(ITestOutputHelper output)
{
    /// <summary>The squared Mahalanobis distance that bounds 95 % of a Gaussian in the plane.</summary>
    private const double Ellipse95 = 5.991;

    internal static bool IsInside(Vec2 error, Sym2 covariance) => covariance.Inverse.Along(error) < Ellipse95;

    [SkippableFact]
    public void On_the_four_drives_90_to_99_percent_of_errors_fall_inside_the_95_percent_bound()
    {
        var errors = (
            from drive in RecordedDrive.All
            let replay = drive.Replay(item => (item.PositionCovariance, item.VelocityCovariance))
            from frame in MatchedFrame.Of(TracksReader.Read(drive.Truth, Assert.Fail), replay.Tracks, new ScoringRules())
            from match in frame.Matches
            let stated = replay.Notes[match.Track]
            select (
                match.Label.IsMover,
                Position: IsInside((match.Track.Centre - match.Label.Centre).Xy, stated.PositionCovariance),
                Velocity: IsInside(match.Track.Velocity - match.Label.Velocity, stated.VelocityCovariance))).ToList();

        var position = errors.Average(error => error.Position ? 1.0 : 0);
        var velocity = errors.Where(error => error.IsMover).Average(error => error.Velocity ? 1.0 : 0);
        output.WriteLine($"Inside the bound: {position:P1} of positions, {velocity:P1} of movers' velocities");
        Assert.InRange(position, 0.90, 0.99);
        Assert.InRange(velocity, 0.90, 0.99);
    }
}
