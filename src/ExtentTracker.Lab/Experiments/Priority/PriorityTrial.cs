using System.Diagnostics;
using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Priority;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Priority;

/// <summary>One scan of a trial.</summary>
/// <param name="Mode">The mode whose model took the scan.</param>
/// <param name="PositionError">How far the estimated step since the scan before misplaces the object's true centre, m.</param>
/// <param name="VelocityError">Against the body's true velocity at the estimated centre, m/s.</param>
/// <param name="Microseconds">The time that predicting and updating took.</param>
internal readonly record struct PriorityStep(TrackMode Mode, Vec2 PositionError, double VelocityError, double Microseconds);

/// <summary>One object followed on bare points, with the product's scheduler choosing its model. As in the paper, it may move any way that it faces.</summary>
internal static class PriorityTrial
{
    private const int FewestPoints = 3;

    public static IEnumerable<PriorityStep> Run(TrackerOptions options, Encounter encounter, Actor actor, IEnumerable<SimulatedScan> scans)
    {
        var (scheduler, attention) = (new Scheduler(options, []), new Attention());
        var (body, time) = (new Body(new(options)), 0.0);
        foreach (var scan in scans)
        {
            var points = BarePoints.Of(scan, actor, Encounter.Lidar.RangeNoise);
            if (points.Points.Length < FewestPoints)
            {
                continue;
            }

            var isFirst = body.Kind is null;
            if (isFirst)
            {
                body.Start(points.FirstBox());
            }
            else
            {
                var onBody = body.Kinematics.Frame.Local(encounter.Object.At(time).Position);
                var started = Stopwatch.GetTimestamp();
                body.Predict(scan.Scan.Time - time, Gait.Walks);
                attention.SetInnovation(body.Update(points.View, attention.Detail).Surprise);
                var microseconds = (Stopwatch.GetTimestamp() - started) * 1e6 / Stopwatch.Frequency;
                var misplaced = body.Kinematics.Position + onBody.OutOf(body.Kinematics.Axis) - encounter.Object.At(scan.Scan.Time).Position;
                var error = body.Estimate.Velocity.Xy - encounter.VelocityAt(scan.Scan.Time, body.Estimate.Centre.Xy);
                yield return new(attention.Mode, misplaced, error.Length, microseconds);
            }

            time = scan.Scan.Time;
            attention.Estimate = body.Estimate;
            attention.SetPoints(points.Points);
            scheduler.Update([attention], time, scan.Scan.EgoPose, scan.Scan.EgoTwist, options);
            body.Switch(attention.Model);
            if (isFirst)
            {
                body.Update(points.View);
            }
        }
    }
}
