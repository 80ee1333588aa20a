using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Replaying;

/// <summary>What the first messages of a sensor topic show.</summary>
internal sealed record SensorSample(BagTopic Topic)
{
    // Enough for a rate, and to get past a first scan that is only part of a turn.
    private const int FewestMessages = 5;
    private const int MostMessages = 100;

    // Imaging radars give a few thousand returns a scan; a cloud with Doppler and more than this is an FMCW lidar's.
    private const int MostRadarPoints = 20_000;

    public string Frame { get; init; } = "";

    /// <summary>The log time of its first message.</summary>
    public long Start { get; init; }

    public int Points { get; init; }

    public bool HasDoppler { get; init; }

    /// <summary>Scans a second, by their stamps or else their log times; NaN for a single scan.</summary>
    public double Rate { get; init; } = double.NaN;

    /// <summary>Those of a PointCloud2; none for any other type.</summary>
    public IReadOnlyList<(string Name, string Type)> Fields { get; init; } = [];

    public ReturnSample Returns { get; } = new();

    /// <summary>Why none of the messages can be used; null if one can.</summary>
    public string? Fault { get; init; } = "none of its messages can be read";

    public bool IsRadar => Topic.Type == RadarScanMsg.TypeName
        || (Topic.Type == PointCloud2Msg.TypeName && (HasDoppler ? Points <= MostRadarPoints || IsNamedRadar : IsNamedRadar));

    /// <summary>The parameter that lists topics of its kind.</summary>
    public string Parameter => Topic.IsLaserScan ? "laser_scan_topics"
        : Topic.Type == RadarScanMsg.TypeName ? "radar_scan_topics"
        : IsRadar ? "radar_topics" : "lidar_topics";

    private bool IsNamedRadar => $"{Topic.Name} {Frame}".ToLowerInvariant() is var names && (names.Contains("radar") || names.Contains("mmwave"));

    /// <summary>
    /// Of each sensor topic that has messages at these times. The largest clouds come first, and equals by name, so that no choice
    /// depends on the order of recording.
    /// </summary>
    public static List<SensorSample> TakeAll(Bag bag, TimeRange times) =>
    [
        .. bag.Topics.Where(topic => topic.IsSensor && topic.IsReadable).OrderByDescending(topic => topic.Count).DistinctBy(topic => topic.FullName).ToList()
            .Select(topic => Take(bag, topic, times))
            .OfType<SensorSample>()
            .OrderByDescending(sample => sample.IsRadar ? 0 : sample.Points).ThenBy(sample => sample.Topic.Name, StringComparer.Ordinal),
    ];

    private static SensorSample? Take(Bag bag, BagTopic topic, TimeRange range)
    {
        var settings = new SensorSettings(topic.Name, MessageType.Of<PointCloud2Msg>(), IsRadar: topic.Type == RadarScanMsg.TypeName) { TimeField = "none" };
        var decoder = new SweepDecoder(settings, new WarningLog(NullLogger.Instance));
        var (sample, sweep, isEmpty) = (new SensorSample(topic), new Sweep(), true);
        var times = new List<(long Stamp, long LogTime)>();
        foreach (var message in bag.Read(other => other == topic, range).Take(MostMessages))
        {
            isEmpty = false;
            try
            {
                decoder.Decode(topic.Type, message.Data.Span, topic.MessageEncoding, sweep);
                times.Add((sweep.Header.Stamp.Nanoseconds, message.LogTime));
                sample = sample.With(message, sweep);
            }
            catch (InputException fault)
            {
                sample = sample.Fault is null ? sample : sample with { Fault = fault.Message.TrimEnd('.') };
            }

            if (times.Count >= FewestMessages && sample.Returns.IsEnough)
            {
                break;
            }
        }

        return isEmpty && range != TimeRange.All ? null
            : sample with { Rate = RateOf(times.ConvertAll(time => time.Stamp)) ?? RateOf(times.ConvertAll(time => time.LogTime)) ?? double.NaN };
    }

    // By the median step, which a lost scan does not change.
    private static double? RateOf(List<long> times)
    {
        var steps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Order().ToList();
        return steps.Count > 0 && steps[steps.Count / 2] is > 0 and var step ? 1e9 / step : null;
    }

    private static string TypeOf(PointFieldMsg field)
    {
        string[] types = ["?", "i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64", "i64", "u64"];
        return (types.ElementAtOrDefault(field.Datatype) ?? types[0]) + (field.Count > 1 ? $"[{field.Count}]" : "");
    }

    private SensorSample With(BagMessage message, Sweep sweep)
    {
        var cloud = Topic.Type == PointCloud2Msg.TypeName ? MessageReader.Read<PointCloud2Msg>(message.Data.Span, Topic.MessageEncoding) : default;
        Returns.Add(sweep);
        return this with
        {
            Frame = sweep.Header.FrameId?.TrimStart('/') ?? "",
            Start = Fault is null ? Start : message.LogTime,
            Points = Math.Max(Points, sweep.Points.Count),
            HasDoppler = HasDoppler || Topic.Type == RadarScanMsg.TypeName || (cloud.Fields.Count > 0 && DopplerField.IsIn(cloud)),
            Fields = cloud.Fields.Count > 0 ? [.. cloud.Fields.Span.ToArray().Select(field => (field.Name ?? "", TypeOf(field)))] : Fields,
            Fault = null,
        };
    }
}
