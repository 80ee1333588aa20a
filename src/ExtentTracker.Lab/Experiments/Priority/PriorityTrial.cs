using System.Diagnostics;
using ExtentTracker.Core;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Priority;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Priority;

/// <summary>One scan of a trial.</summary>
/// <param name="Mode">The mode whose model took the scan.</param>
/// <param name="Precision">(61): one over the area of the position's one-sigma ellipse, per m2.</param>
/// <param name="VelocityError">Against the body's true velocity at the estimated centre, m/s.</param>
/// <param name="Microseconds">The time that predicting and updating took.</param>
internal readonly record struct PriorityStep(TrackMode Mode, double Precision, double VelocityError, double Microseconds);

/// <summary>One object followed on bare points, with the product's scheduler choosing its model.</summary>
internal static class PriorityTrial
{
    private const int FewestPoints = 3;

    public static IEnumerable<PriorityStep> Run(TrackerOptions options, Encounter encounter, Actor actor, IEnumerable<SimulatedScan> scans)
    {
        var (scheduler, attention) = (new Scheduler(options, []), new Attention());
        var (kind, model, time) = (default(ModelKind), default(IShapeModel), 0.0);
        foreach (var scan in scans)
        {
            var points = BarePoints.Of(scan, actor, Encounter.Lidar.RangeNoise);
            if (points.Points.Length < FewestPoints)
            {
                continue;
            }

            if (model is not null)
            {
                var observation = points.For(kind!);
                var started = Stopwatch.GetTimestamp();
                model.Predict(scan.Scan.Time - time);
                attention.SetInnovation(model.Update(observation));
                var microseconds = (Stopwatch.GetTimestamp() - started) * 1e6 / Stopwatch.Frequency;
                var error = model.Estimate.Velocity.Xy - encounter.VelocityAt(scan.Scan.Time, model.Estimate.Centre.Xy);
                yield return new(attention.Mode, 1 / (Math.PI * Math.Sqrt(model.Estimate.PositionCovariance.Determinant)), error.Length, microseconds);
            }

            time = scan.Scan.Time;
            attention.Estimate = model?.Estimate ?? points.FirstBox();
            attention.SetPoints(points.Points);
            scheduler.Update([attention], time, scan.Scan.EgoPose, scan.Scan.EgoTwist, options);
            if (attention.Model != kind)
            {
                kind = attention.Model;
                model = kind.Create(options);
                model.Start(attention.Estimate, points.For(kind));
            }
        }
    }
}
