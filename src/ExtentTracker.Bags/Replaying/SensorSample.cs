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
    // A radar's first scans may hold a handful of returns, which say little of its reach.
    private const int EnoughReturns = 1000;
    private const int MostMessages = 100;

    // Imaging radars give a few thousand returns a scan; a cloud with Doppler and more than this is an FMCW lidar's.
    private const int MostRadarPoints = 20_000;

    public string Frame { get; init; } = "";

    /// <summary>The log time of its first message.</summary>
    public long Start { get; init; }

    public int Points { get; init; }

    public bool HasDoppler { get; init; }

    /// <summary>The range within which 95 % of the returns lie, m; NaN when there are none.</summary>
    public double Reach { get; init; } = double.NaN;

    /// <summary>Why none of the messages can be used; null if one can.</summary>
    public string? Fault { get; init; } = "none of its messages can be read";

    public bool IsRadar => Topic.Type == RadarScanMsg.TypeName
        || (Topic.Type == PointCloud2Msg.TypeName && (HasDoppler ? Points <= MostRadarPoints || IsNamedRadar : IsNamedRadar));

    /// <summary>The parameter that lists topics of its kind.</summary>
    public string Parameter => Topic.Type == LaserScanMsg.TypeName ? "laser_scan_topics"
        : Topic.Type == RadarScanMsg.TypeName ? "radar_scan_topics"
        : IsRadar ? "radar_topics" : "lidar_topics";

    private bool IsNamedRadar => $"{Topic.Name} {Frame}".ToLowerInvariant() is var names && (names.Contains("radar") || names.Contains("mmwave"));

    public static SensorSample Take(Bag bag, BagTopic topic)
    {
        var settings = new SensorSettings(topic.Name, MessageType.Of<PointCloud2Msg>(), IsRadar: topic.Type == RadarScanMsg.TypeName) { TimeField = "none" };
        var decoder = new SweepDecoder(settings, new WarningLog(NullLogger.Instance));
        var (sample, sweep, ranges) = (new SensorSample(topic), new Sweep(), new List<float>());
        foreach (var message in bag.Read(other => other == topic).Take(MostMessages).TakeWhile(_ => ranges.Count < EnoughReturns))
        {
            try
            {
                decoder.Decode(topic.Type, message.Data.Span, topic.MessageEncoding, sweep);
                AddRanges(sweep.Points, ranges);
                sample = sample with
                {
                    Frame = sweep.Header.FrameId?.TrimStart('/') ?? "",
                    Start = sample.Fault is null ? sample.Start : message.LogTime,
                    Points = Math.Max(sample.Points, sweep.Points.Count),
                    HasDoppler = sample.HasDoppler || HasDopplerField(message),
                    Fault = null,
                };
            }
            catch (InputException fault)
            {
                sample = sample.Fault is null ? sample : sample with { Fault = fault.Message.TrimEnd('.') };
            }
        }

        ranges.Sort();
        return ranges.Count == 0 ? sample : sample with { Reach = ranges[ranges.Count * 95 / 100] };
    }

    private static bool HasDopplerField(BagMessage message) => message.Topic.Type == RadarScanMsg.TypeName
        || (message.Topic.Type == PointCloud2Msg.TypeName && DopplerField.IsIn(MessageReader.Read<PointCloud2Msg>(message.Data.Span, message.Topic.MessageEncoding)));

    private static void AddRanges(PointBuffer points, List<float> ranges)
    {
        // An odd stride does not fall on the same few rings of an organised cloud.
        for (var i = 0; i < points.Count; i += (points.Count / (8 * EnoughReturns)) | 1)
        {
            if (float.Hypot(points.X[i], points.Y[i]) is > 0 and < float.PositiveInfinity and var range)
            {
                ranges.Add(range);
            }
        }
    }
}
