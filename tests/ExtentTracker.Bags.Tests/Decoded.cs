using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Tests;

internal static class Decoded
{
    /// <summary>Every message of a bag that holds only lidar scans, as the pipeline would decode it.</summary>
    public static List<Sweep> All(Bag bag) =>
    [
        .. bag.Read(_ => true).Select(message =>
        {
            var sweep = new Sweep();
            var decoder = new SweepDecoder(new("lidar", MessageType.Of<PointCloud2Msg>(), IsRadar: false), new WarningLog(NullLogger.Instance));
            decoder.Decode(message.Topic.Type, message.Data.Span, MessageEncoding.Cdr, sweep);
            return sweep;
        }),
    ];
}
