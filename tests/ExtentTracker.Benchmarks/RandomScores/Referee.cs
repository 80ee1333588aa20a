using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks.RandomScores;

internal enum Outcome
{
    Right,
    Missed,

    /// <summary>Shown standing while it moves, or moving while it stands.</summary>
    WrongVerdict,
    WrongVelocity,
}

/// <summary>Judges what was published of each road user of a scene with one lidar, scan by scan.</summary>
/// <param name="scene">The truth.</param>
/// <param name="fewestReturns">With fewer, a road user is not in view.</param>
/// <param name="reach">Nor is it farther away, m.</param>
internal sealed class Referee(Scene scene, int fewestReturns, double reach)
{
    /// <summary>It is judged once it has been in view for so many scans, and for so long, s.</summary>
    private const double FewestScans = 4, Grace = 0.45;

    /// <summary>A mover is judged once it has gone at this speed, m/s, for so long, s.</summary>
    private const double Moving = 0.55, MovingFor = 0.4;

    /// <summary>How far outside the true box a track's centre may lie, and the longest box that can stand for a person, m.</summary>
    private const double VehicleMargin = 1.5, PersonMargin = 0.6, LongestPerson = 2.5;

    private readonly Dictionary<long, int> _inView = [];

    /// <summary>Simulated actors pass through each other. Those that have are not judged.</summary>
    private readonly HashSet<long> _collided = [];

    /// <summary>How far a place lies outside a true box, seen from above; negative inside.</summary>
    public static double Outside(TruthObject truth, Vec3 place)
    {
        var local = truth.Pose.Inverse.Apply(place);
        return Math.Max(Math.Abs(local.X) - truth.Shape.Size.X / 2, Math.Abs(local.Y) - truth.Shape.Size.Y / 2);
    }

    public IEnumerable<(TruthObject Truth, Outcome Outcome)> Judge(SimulatedScan simulated, IReadOnlyList<TrackedObject> objects)
    {
        foreach (var actor in scene.Actors.Where(actor => actor.Shape.Class != "unknown"))
        {
            var truth = simulated.TruthOf(actor);
            var isInView = truth.Points >= fewestReturns && (truth.Pose.Position - simulated.Scan.SensorPose.Position).Xy.Length < reach;
            var scans = _inView[actor.Id] = isInView ? _inView.GetValueOrDefault(actor.Id) + 1 : 0;
            if (simulated.Truth.Any(other => other.Id != actor.Id && Math.Min(Outside(other, truth.Pose.Position), Outside(truth, other.Pose.Position)) < 0))
            {
                _collided.Add(actor.Id);
            }

            var (speed, before) = (truth.Velocity.Length, actor.Trajectory.At(Math.Max(simulated.Scan.Time - MovingFor, 0)).Speed);
            var isPlain = Math.Min(speed, before) > Moving || Math.Max(speed, actor.Trajectory.At(0).Speed) == 0;
            if (isPlain && scans >= FewestScans && (scans - 1) / scene.Sensors[0].Rate > Grace && !_collided.Contains(actor.Id))
            {
                yield return (truth, OutcomeOf(truth, objects));
            }
        }
    }

    private static Outcome OutcomeOf(TruthObject truth, IReadOnlyList<TrackedObject> objects)
    {
        var (isPerson, speed) = (truth.Shape.Class == "pedestrian", truth.Velocity.Length);
        var near = objects.Where(o => isPerson ? Outside(truth, o.Pose.Position) < PersonMargin && o.Size.X < LongestPerson : Outside(truth, o.Pose.Position) < VehicleMargin).ToList();
        if (near.Count == 0)
        {
            return Outcome.Missed;
        }

        if (speed == 0)
        {
            return near.MinBy(o => (o.Pose.Position - truth.Pose.Position).Length).IsStationary ? Outcome.Right : Outcome.WrongVerdict;
        }

        var errors = near.Where(o => !o.IsStationary).Select(o => (o.Velocity - truth.Velocity).Xy.Length).ToList();
        return errors.Count == 0 ? Outcome.WrongVerdict : errors.Min() > Math.Clamp(speed / 3, 0.7, 2) ? Outcome.WrongVelocity : Outcome.Right;
    }
}
