using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>A copy of a published object, which the tracker would otherwise reuse.</summary>
internal sealed record Seen(long Id, Vec3 Centre, double Yaw, Vec3 Size, Vec2 Velocity, TrackMode Mode, Sym2 PositionCovariance, Sym2 VelocityCovariance)
{
    public double Speed => Velocity.Length;

    public string Class { get; private init; }

    public static Seen From(TrackedObject o) =>
        new(o.Id, o.Pose.Position, o.Pose.Orientation.Yaw, o.Size, o.Velocity.Xy, o.Mode, o.PositionCovariance, o.VelocityCovariance) { Class = o.Class };

    public override string ToString() =>
        $"#{Id} {Class} at ({Centre.X:F2}, {Centre.Y:F2}), {Size.X:F2} x {Size.Y:F2} x {Size.Z:F2} m, yaw {Yaw:F2}, {Speed:F2} m/s, {Mode}";
}

/// <summary>What the tracker published after one simulated scan, beside the truth.</summary>
internal sealed record Frame(SimulatedScan Simulated, IReadOnlyList<Seen> Objects, long[] PointLabels)
{
    public double Time => Simulated.Scan.Time;

    /// <summary>Runs a scene through a tracker with the default options.</summary>
    public static List<Frame> Track(Scene scene, double seconds, int seed = 1) => Track(Simulator.Run(scene, seconds, seed));

    public static List<Frame> Track(IEnumerable<SimulatedScan> scans, TrackerOptions options = null)
    {
        var tracker = new Tracker(options ?? new TrackerOptions());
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

    /// <summary>A random scene with its own preset, and the person who starts at a place in it.</summary>
    public static (List<Frame> Frames, Actor Person) TrackPerson(int seed, Vec2 start, double seconds)
    {
        var random = RandomScene.Of(seed);
        var person = random.Scene.Actors.Single(actor => actor.Shape.Class == "pedestrian" && (actor.Trajectory.At(0).Position - start).Length < 0.3);
        return (Track(random, seconds), person);
    }

    /// <summary>A random scene with its own preset, and one of its actors.</summary>
    public static (List<Frame> Frames, Actor Actor) TrackActor(int seed, long id, double seconds, bool isVaried = true)
    {
        var random = RandomScene.Of(seed, isVaried);
        return (Track(random, seconds), random.Scene.Actors.Single(actor => actor.Id == id));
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

    private static List<Frame> Track(RandomScene random, double seconds)
    {
        var parameters = new ParameterSet();
        parameters.Set(Presets.Parameter, random.Preset);
        return Track(random.Simulate(seconds), parameters.Options.Tracker);
    }
}

internal static class FrameSequence
{
    /// <summary>The frames from a time on. Half a second is allowed for tracks to be confirmed.</summary>
    public static List<Frame> From(this IEnumerable<Frame> frames, double time = 0.5) => [.. frames.Where(frame => frame.Time >= time - 1e-6)];

    /// <summary>In nine scans of ten it has one lasting track, with its velocity to within a margin in m/s.</summary>
    public static void AssertFollow(this List<Frame> frames, Actor actor, double speedError = 0.8, double margin = 0.5)
    {
        var found = frames.ConvertAll(frame => frame.On(actor, margin).Find(o => (o.Velocity - frame.Simulated.TruthOf(actor).Velocity.Xy).Length < speedError));
        var missed = frames.Where((_, i) => found[i] is null).Select(frame => $"{frame.Time:F1} s: {string.Join("; ", frame.On(actor, 3))}").ToList();
        Assert.True(missed.Count <= frames.Count / 10, $"{actor.Shape.Class} {actor.Id} is lost in {missed.Count} of {frames.Count} scans, first at {missed.FirstOrDefault()}");
        Assert.Single(found.OfType<Seen>().DistinctBy(o => o.Id));
    }

    /// <summary>No more than one scan in ten has an object of this kind that lies on none of the actors.</summary>
    public static void AssertNoStrays(this List<Frame> frames, IEnumerable<Actor> actors, Func<Seen, bool> counts = null)
    {
        var strays = frames.SelectMany(frame => frame.Objects.Where(counts ?? (_ => true)).Except(actors.SelectMany(actor => frame.On(actor, 1)))).ToList();
        Assert.True(strays.Count <= frames.Count / 10, $"{strays.Count} strays in {frames.Count} scans, first {strays.FirstOrDefault()}");
    }

    /// <summary>Keeps each return for which the change gives a place, in the sensor's frame. It is told the return's source.</summary>
    public static IEnumerable<SimulatedScan> Changed(this IEnumerable<SimulatedScan> scans, Func<Scan, Vec3, long, Vec3?> change) => scans.Select(simulated =>
    {
        var (all, kept, sources) = (simulated.Scan.Points, new PointBuffer(), new List<long>());
        for (var i = 0; i < all.Count; i++)
        {
            if (change(simulated.Scan, new(all.X[i], all.Y[i], all.Z[i]), simulated.Sources[i]) is var (x, y, z))
            {
                kept.Add((float)x, (float)y, (float)z, all.Time[i], all.RangeRate[i]);
                sources.Add(simulated.Sources[i]);
            }
        }

        return simulated with { Scan = simulated.Scan with { Points = kept }, Sources = sources };
    });

    public static double Spread(this IEnumerable<Frame> frames, Func<Frame, double> value) => frames.Max(value) - frames.Min(value);
}
