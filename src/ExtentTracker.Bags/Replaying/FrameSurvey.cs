using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.Replaying;

/// <summary>How a frame hangs in tf. A root has no parent.</summary>
internal sealed record FrameLink(string Frame, string? Parent, bool IsStatic, bool Moves);

/// <summary>The frames of a bag, as its start shows them, and which of them are the fixed and base frames (REP 105).</summary>
internal sealed class FrameSurvey
{
    /// <summary>tf2 keeps transforms for this long, so none that is older bears on a scan, ns.</summary>
    public const long LeadIn = 10_000_000_000;

    // Log time after the first scan, ns: long enough for mountings that are repeated on /tf, and for localisation to start.
    private const long ShortestLook = 1_000_000_000;
    private const long LongestLook = 20_000_000_000;

    // Mountings that differ by less than this, in m and in rad, are one mounting rounded twice.
    private const double Rounding = 0.005;

    private readonly TransformTree _tree = new();
    private readonly Dictionary<string, (string Parent, Pose Pose)> _firstLinks = [];
    private readonly HashSet<string> _moving = [];
    private readonly HashSet<string> _contested = [];
    private TfMsg _message;

    /// <param name="bag">The recording.</param>
    /// <param name="sensors">The main one first. Without any, all of tf is looked at.</param>
    /// <param name="times">Those that will be tracked.</param>
    public FrameSurvey(Bag bag, IReadOnlyList<SensorSample> sensors, TimeRange times)
    {
        // Several robots in one bag each have tf in their own namespace.
        var all = bag.Topics.Where(topic => topic.IsTf && topic.IsReadable).ToList();
        var own = all.FindAll(topic => sensors.Count > 0 && sensors[0].Topic.FullName.StartsWith(topic.FullName[..(topic.FullName.LastIndexOf('/') + 1)], StringComparison.Ordinal));
        Topics = own.Count > 0 ? own : all;

        var start = sensors.Count > 0 ? sensors.Min(sensor => sensor.Start) : bag.StartTime;
        var read = times.Widened(LeadIn, 0) with { End = long.MaxValue };
        ReadMountings(bag, new(read.Start, start - 1));
        foreach (var message in bag.Read(topic => !topic.IsStaticTf && Topics.Contains(topic), read))
        {
            Add(message);
            var look = message.LogTime - start;
            if (look > LongestLook || (look > ShortestLook && sensors.All(sensor => FrameNames.FixedAmong(_tree.Chain(sensor.Frame)) is not null)))
            {
                break;
            }
        }
    }

    public IReadOnlyList<BagTopic> Topics { get; }

    /// <summary>Static transforms that a replay would not meet before its first scan: they were recorded later, or before the part that it reads.</summary>
    public List<BagMessage> Mountings { get; } = [];

    /// <summary>Every frame, in order of first mention.</summary>
    public IEnumerable<FrameLink> Links =>
        _tree.Names.Select(frame => new FrameLink(frame, _tree.Chain(frame).ElementAtOrDefault(1), _tree.IsStatic(frame), _moving.Contains(frame)));

    public bool Has(string frame) => _tree.Names.Contains(frame);

    public string RootOf(string frame) => _tree.Chain(frame)[^1];

    public bool AreJoined(string a, string b) => _tree.CoverageOf(a, b) is not null;

    /// <summary>The frames from a sensor upwards that /tf_static mounts in more than one way.</summary>
    public IEnumerable<string> ContestedAbove(string sensor) => _tree.Chain(sensor).Where(_contested.Contains);

    /// <summary>Whether this frame stands still in the world: by its name, or because one of the sensors moves in it.</summary>
    public bool IsWorld(string frame, IEnumerable<string> sensors) =>
        FrameNames.FixedAmong([frame]) is not null || sensors.Any(sensor => sensor != frame && FixedFrameOf(sensor) == frame);

    /// <summary>Whether this is a vehicle's own frame by its name, and not that of a sensor's bracket.</summary>
    public bool IsVehicle(string frame) => FrameNames.IsBase(frame) && NamedBase([frame], frame, FixedFrameOf(frame)) is not null;

    /// <summary>The frame above a sensor that stands still in the world; null if tf has none.</summary>
    public string? FixedFrameOf(string sensor)
    {
        var chain = _tree.Chain(sensor);
        var isVehicleOnly = FrameNames.IsBase(chain[^1]) || !chain.Exists(_moving.Contains);
        return FrameNames.FixedAmong(chain) ?? (isVehicleOnly ? null : chain[^1]);
    }

    /// <summary>The frame of the vehicle that carries a sensor; null if tf does not show it.</summary>
    public string? BaseFrameOf(string sensor, string? fixedFrame)
    {
        var below = Below(fixedFrame, sensor);
        if (below.Count == 0)
        {
            // The cloud is in the fixed frame itself, as a SLAM system's registered scans are.
            var joined = _tree.Names.FindAll(frame => AreJoined(frame, sensor));
            var movers = joined.FindAll(frame => _moving.Contains(frame) && _tree.IsAbove(sensor, frame));
            return FrameNames.BaseAmong(joined, [sensor, .. movers]) ?? movers.FirstOrDefault();
        }

        return NamedBase(below, sensor, fixedFrame)
            ?? NamedBase(_tree.Names.FindAll(frame => _tree.IsAbove(below[^1], frame)), sensor, fixedFrame)
            ?? below.FirstOrDefault(_moving.Contains)
            ?? below[^1];
    }

    private List<string> Below(string? fixedFrame, string sensor) => [.. _tree.Chain(sensor).TakeWhile(frame => frame != fixedFrame)];

    // The whole robot hangs from the top frame below the fixed one, and from the highest that moves.
    private string? NamedBase(List<string> frames, string sensor, string? fixedFrame)
    {
        var below = Below(fixedFrame, sensor);
        string?[] robots = [below.LastOrDefault(), below.LastOrDefault(_moving.Contains), fixedFrame];
        return FrameNames.BaseAmong(frames, robots.OfType<string>());
    }

    /// <param name="bag">The recording.</param>
    /// <param name="met">The times at which a replay meets them before its first scan.</param>
    private void ReadMountings(Bag bag, TimeRange met)
    {
        // Publishers repeat themselves, so only each frame's word at the first scan is kept: the last before it, or else the first after.
        var byFrame = new Dictionary<string, BagMessage>();
        foreach (var message in bag.Read(topic => topic.IsStaticTf && Topics.Contains(topic)))
        {
            var copy = message with { Data = message.Data.ToArray() };
            foreach (var frame in Add(message).Where(frame => message.LogTime <= met.End || !byFrame.ContainsKey(frame)))
            {
                byFrame[frame] = copy;
            }
        }

        Mountings.AddRange(byFrame.Values.Where(message => !met.Contains(message.LogTime)).Distinct().OrderBy(message => message.LogTime));
    }

    // Returns the frames that the message places.
    private List<string> Add(BagMessage message)
    {
        var placed = new List<string>();
        try
        {
            MessageReader.Read(message.Data.Span, ref _message, message.Topic.MessageEncoding);
        }
        catch (InputException)
        {
            // The pipeline warns of it in its turn.
            return placed;
        }

        foreach (var transform in _message.Transforms)
        {
            if (_tree.Add(transform, message.Topic.IsStaticTf) is null)
            {
                placed.Add(transform.ChildFrameId!.TrimStart('/'));
                Compare(placed[^1], transform.Header.FrameId!.TrimStart('/'), transform.Transform.ToPose(), message.Topic.IsStaticTf);
            }
        }

        return placed;
    }

    private void Compare(string frame, string parent, Pose pose, bool isStatic)
    {
        _firstLinks.TryAdd(frame, (parent, pose));
        var first = _firstLinks[frame];
        var change = first.Pose.Inverse * pose;
        if (!isStatic && first.Pose != pose)
        {
            _moving.Add(frame);
        }
        else if (isStatic && (first.Parent != parent || change.Position.Length > Rounding || change.Orientation.RotationVector.Length > Rounding))
        {
            _contested.Add(frame);
        }
    }
}
