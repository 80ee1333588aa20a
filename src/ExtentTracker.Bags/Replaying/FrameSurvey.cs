using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.Replaying;

/// <summary>The frames of a bag, as its start shows them, and which of them are the fixed and base frames (REP 105).</summary>
internal sealed class FrameSurvey
{
    // Log time after the first scan, ns: long enough for mountings that are repeated on /tf, and for localisation to start.
    private const long ShortestLook = 1_000_000_000;
    private const long LongestLook = 20_000_000_000;

    // Odometry first: a map frame jumps when localisation corrects itself.
    private static readonly string[] FixedNames = ["odom", "odom_combined", "odometry", "map", "world"];
    private static readonly string[] BaseNames = ["base_link", "base_footprint"];

    private readonly TransformTree _tree = new();
    private readonly Dictionary<string, Pose> _firstPoses = [];
    private readonly HashSet<string> _moving = [];
    private TfMsg _message;

    public FrameSurvey(Bag bag, IReadOnlyList<SensorSample> sensors)
    {
        // Several robots in one bag each have tf in their own namespace.
        var all = bag.Topics.Where(topic => topic.IsTf && topic.IsReadable).ToList();
        var own = all.FindAll(topic => sensors[0].Topic.FullName.StartsWith(topic.FullName[..(topic.FullName.LastIndexOf('/') + 1)], StringComparison.Ordinal));
        Topics = own.Count > 0 ? own : all;

        var start = sensors.Min(sensor => sensor.Start);
        foreach (var message in bag.Read(topic => topic.IsStaticTf && Topics.Contains(topic)))
        {
            if (Add(message) && message.LogTime >= start)
            {
                LateMountings.Add(message with { Data = message.Data.ToArray() });
            }
        }

        foreach (var message in bag.Read(topic => !topic.IsStaticTf && Topics.Contains(topic)))
        {
            Add(message);
            var look = message.LogTime - start;
            if (look > LongestLook || (look > ShortestLook && sensors.All(sensor => Named(_tree.Chain(sensor.Frame), FixedNames) is not null)))
            {
                break;
            }
        }
    }

    public IReadOnlyList<BagTopic> Topics { get; }

    /// <summary>Static transforms that the recorder received after its first scan. They held before, too.</summary>
    public List<BagMessage> LateMountings { get; } = [];

    public bool Has(string frame) => _tree.Names.Contains(frame);

    public string RootOf(string frame) => _tree.Chain(frame)[^1];

    public bool AreJoined(string a, string b) => _tree.CoverageOf(a, b) is not null;

    /// <summary>Whether clouds in this frame have been moved there from a sensor's own.</summary>
    public static bool IsShared(string frame) => Named([frame], [.. FixedNames, .. BaseNames]) is not null;

    /// <summary>The frame above a sensor that stands still in the world; null if tf has none.</summary>
    public string? FixedFrameOf(string sensor)
    {
        var chain = _tree.Chain(sensor);
        var isVehicleOnly = Named([chain[^1]], BaseNames) is not null || !chain.Exists(_moving.Contains);
        return Named(chain, FixedNames) ?? (isVehicleOnly ? null : chain[^1]);
    }

    /// <summary>The frame of the vehicle that carries a sensor; null if tf does not show it.</summary>
    public string? BaseFrameOf(string sensor, string? fixedFrame)
    {
        var below = _tree.Chain(sensor).TakeWhile(frame => frame != fixedFrame).ToList();
        return Named(below, BaseNames)
            ?? Named(_tree.Names.FindAll(frame => AreJoined(frame, sensor) && (below.Count == 0 || _tree.IsAbove(below[^1], frame))), BaseNames)
            ?? below.FirstOrDefault(_moving.Contains)
            ?? below.LastOrDefault();
    }

    // Matches with a robot's prefix too, as in robot1/odom or robot1_odom.
    private static string? Named(List<string> frames, string[] names) => names
        .SelectMany(name => frames.Where(frame => frame == name || frame.EndsWith("/" + name, StringComparison.Ordinal) || frame.EndsWith("_" + name, StringComparison.Ordinal)))
        .FirstOrDefault();

    // Returns whether the message names a new link.
    private bool Add(BagMessage message)
    {
        var version = _tree.Version;
        try
        {
            MessageReader.Read(message.Data.Span, ref _message, message.Topic.MessageEncoding);
        }
        catch (InputException)
        {
            // The pipeline warns of it in its turn.
            return false;
        }

        foreach (var transform in _message.Transforms)
        {
            var (child, pose) = (transform.ChildFrameId?.TrimStart('/') ?? "", transform.Transform.ToPose());
            if (_tree.Add(transform, message.Topic.IsStaticTf) is null && !_firstPoses.TryAdd(child, pose) && _firstPoses[child] != pose && !message.Topic.IsStaticTf)
            {
                _moving.Add(child);
            }
        }

        return _tree.Version != version;
    }
}
