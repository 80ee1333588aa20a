using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Frames;

/// <summary>The stamps between which every transform on a path is known.</summary>
internal readonly record struct Coverage(long Oldest, long Newest)
{
    public static Coverage Always => new(long.MinValue / 2, long.MaxValue / 2);

    public bool IsAlways => this == Always;

    public Coverage And(Coverage other) => new(Math.Max(Oldest, other.Oldest), Math.Min(Newest, other.Newest));
}

/// <summary>The frames of tf and their recent poses. A leading slash in a name, as ROS 1 had them, is ignored.</summary>
/// <param name="baseFrame">What hangs below this frame and has never moved is a mounting, and holds at any time even if it came on /tf.</param>
internal sealed class TransformTree(string baseFrame = "")
{
    public const int MaxFrames = 4096;

    private readonly Dictionary<string, Frame> _frames = new(StringComparer.Ordinal);

    /// <summary>In order of first mention.</summary>
    public List<string> Names { get; } = [];

    /// <summary>Counts the changes of the tree's shape.</summary>
    public int Version { get; private set; }

    public static bool AreSame(string? a, string? b) => a.AsSpan().TrimStart('/').SequenceEqual(b.AsSpan().TrimStart('/'));

    /// <summary>Returns why the transform is refused, or null.</summary>
    public string? Add(in TransformStampedMsg transform, bool isStatic)
    {
        var (parentName, childName, pose) = (transform.Header.FrameId ?? "", transform.ChildFrameId ?? "", transform.Transform.ToPose());

        // Earth-centred coordinates stay under 1e7 m.
        var fault = !(pose.Position.Length < 1e9) ? "is not finite"
            : !(Math.Abs(pose.Orientation.Norm - 1) < 0.1) ? "has no unit quaternion"
            : AreSame(parentName, "") || AreSame(childName, "") ? "lacks a frame's name"
            : AreSame(parentName, childName) || IsAbove(childName, parentName) ? "would close a loop"
            : _frames.Count + (Find(parentName) is null ? 1 : 0) + (Find(childName) is null ? 1 : 0) > MaxFrames ? $"would pass the limit of {MaxFrames} frames"
            : null;
        if (fault is not null)
        {
            return $"the one from {Spelling.Quote(parentName)} to {Spelling.Quote(childName)} {fault}";
        }

        var (parent, child) = (FindOrAdd(parentName), FindOrAdd(childName));
        var isReshaped = child.Parent != parent || child.IsStatic != isStatic;
        if (isReshaped || isStatic)
        {
            Version += isReshaped ? 1 : 0;
            (child.Parent, child.IsStatic) = (parent, isStatic);
            child.History.Clear();
        }

        child.History.Add(transform.Header.Stamp.Nanoseconds, pose with { Orientation = pose.Orientation.Normalised });
        return null;
    }

    /// <summary>The frame, its parent, and so on up to its root.</summary>
    public List<string> Chain(string frame)
    {
        List<string> chain = [frame.TrimStart('/')];
        for (var above = Find(frame)?.Parent; above is not null; above = above.Parent)
        {
            chain.Add(above.Name);
        }

        return chain;
    }

    /// <summary>The highest frame of the body that this one is on: up through static transforms, and up to the base frame through any.</summary>
    public string BodyOf(string name)
    {
        var frame = Find(name);
        while (frame is { Parent: not null } && (frame.IsStatic || IsAbove(Find(baseFrame), frame)))
        {
            frame = frame.Parent;
        }

        return frame?.Name ?? name;
    }

    /// <summary>Whether the frame hangs on its parent by /tf_static.</summary>
    public bool IsStatic(string frame) => Find(frame) is { IsStatic: true };

    /// <summary>Whether the first frame is the second's parent, or its parent's, and so on.</summary>
    public bool IsAbove(string ancestor, string frame) => IsAbove(Find(ancestor), Find(frame));

    /// <summary>Null when no path joins the frames.</summary>
    public Coverage? CoverageOf(string target, string source)
    {
        if (AreSame(target, source))
        {
            return Coverage.Always;
        }

        var (from, to) = (Find(source), Find(target));
        return Junction(from, to) is { } junction ? CoverageUpTo(junction, from!).And(CoverageUpTo(junction, to!)) : null;
    }

    /// <summary>The pose of the source in the target, which a path must join. Outside their coverage it is extrapolated.</summary>
    public Pose Lookup(string target, string source, long stamp)
    {
        if (AreSame(target, source))
        {
            return Pose.Identity;
        }

        var (from, to) = (Find(source)!, Find(target)!);
        var junction = Junction(from, to)!;
        return PoseIn(junction, to, stamp).Inverse * PoseIn(junction, from, stamp);
    }

    private static bool IsAbove(Frame? ancestor, Frame? frame)
    {
        do
        {
            frame = frame?.Parent;
        }
        while (frame is not null && frame != ancestor);
        return frame is not null;
    }

    private static Frame? Junction(Frame? a, Frame? b)
    {
        while (a is not null && a != b && !IsAbove(a, b))
        {
            a = a.Parent;
        }

        return a;
    }

    private static Pose PoseIn(Frame ancestor, Frame frame, long stamp)
    {
        var pose = Pose.Identity;
        for (; frame != ancestor; frame = frame.Parent!)
        {
            pose = frame.History.At(stamp) * pose;
        }

        return pose;
    }

    private Coverage CoverageUpTo(Frame ancestor, Frame frame)
    {
        var coverage = Coverage.Always;
        for (; frame != ancestor; frame = frame.Parent!)
        {
            if (!frame.IsStatic && (frame.History.HasMoved || !IsAbove(Find(baseFrame), frame)))
            {
                coverage = coverage.And(new(frame.History.Oldest, frame.History.Newest));
            }
        }

        return coverage;
    }

    private Frame? Find(string name) => _frames.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name.AsSpan().TrimStart('/'), out var frame) ? frame : null;

    private Frame FindOrAdd(string name)
    {
        if (Find(name) is not { } frame)
        {
            frame = new(name.TrimStart('/'));
            _frames.Add(frame.Name, frame);
            Names.Add(frame.Name);
        }

        return frame;
    }

    private sealed class Frame(string name)
    {
        public string Name => name;

        public Frame? Parent { get; set; }

        public bool IsStatic { get; set; }

        public PoseHistory History { get; } = new();
    }
}
