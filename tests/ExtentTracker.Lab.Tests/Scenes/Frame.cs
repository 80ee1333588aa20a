using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>A copy of a published object, which the tracker would otherwise reuse.</summary>
internal sealed record Seen(long Id, Vec3 Centre, double Yaw, Vec3 Size, Vec2 Velocity, TrackMode Mode, Sym2 PositionCovariance, Sym2 VelocityCovariance)
{
    public double Speed => Velocity.Length;

    public static Seen From(TrackedObject o) =>
        new(o.Id, o.Pose.Position, o.Pose.Orientation.Yaw, o.Size, o.Velocity.Xy, o.Mode, o.PositionCovariance, o.VelocityCovariance);

    public override string ToString() =>
        $"#{Id} at ({Centre.X:F2}, {Centre.Y:F2}), {Size.X:F2} x {Size.Y:F2} x {Size.Z:F2} m, yaw {Yaw:F2}, {Speed:F2} m/s, {Mode}";
}

/// <summary>What the tracker published after one simulated scan, beside the truth.</summary>
internal sealed record Frame(SimulatedScan Simulated, IReadOnlyList<Seen> Objects, long[] PointLabels)
{
    public double Time => Simulated.Scan.Time;

    /// <summary>Runs a scene through a tracker with the default options.</summary>
    public static List<Frame> Track(Scene scene, double seconds, int seed = 1) => Track(Simulator.Run(scene, seconds, seed));

    public static List<Frame> Track(IEnumerable<SimulatedScan> scans)
    {
        var tracker = new Tracker(new TrackerOptions());
        var frames = new List<Frame>();
        foreach (var simulated in scans)
        {
            tracker.Update(simulated.Scan);
            var labels = new long[simulated.Scan.Points.Count];
            tracker.LabelPoints(labels);
            frames.Add(new(simulated, [.. tracker.Objects.Select(Seen.From)], labels));
        }

        return frames;
    }

    /// <summary>The objects whose centres lie within a margin of the actor's box.</summary>
    public List<Seen> On(Actor actor, double margin = 0.5)
    {
        var toActor = Simulated.TruthOf(actor).Pose.Inverse;
        var reach = actor.Shape.Size.Xy / 2 + new Vec2(margin, margin);
        return [.. Objects.Where(o => toActor.Apply(o.Centre) is var p && Math.Abs(p.X) <= reach.X && Math.Abs(p.Y) <= reach.Y)];
    }

    /// <summary>The one object on the actor; fails the test if there is none, or more.</summary>
    public Seen Only(Actor actor, double margin = 0.5)
    {
        var found = On(actor, margin);
        Assert.True(found.Count == 1, $"At {Time:F2} s, {actor.Shape.Class} {actor.Id} has {found.Count} tracks: {string.Join("; ", found)}");
        return found[0];
    }

    public double CentreError(Actor actor) => (Only(actor).Centre - Simulated.TruthOf(actor).Pose.Position).Xy.Length;

    public double VelocityError(Actor actor) => (Only(actor).Velocity - Simulated.TruthOf(actor).Velocity.Xy).Length;

    public void AssertStill(IEnumerable<Seen> objects)
    {
        var moving = objects.Where(o => o.Speed > 0).ToList();
        Assert.True(moving.Count == 0, $"At {Time:F2} s these move: {string.Join("; ", moving)}");
    }
}

internal static class FrameSequence
{
    /// <summary>The frames from a time on. Half a second is allowed for tracks to be confirmed.</summary>
    public static List<Frame> From(this IEnumerable<Frame> frames, double time = 0.5) => [.. frames.Where(frame => frame.Time >= time - 1e-6)];

    public static double Spread(this IEnumerable<Frame> frames, Func<Frame, double> value) => frames.Max(value) - frames.Min(value);
}
