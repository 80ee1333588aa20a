using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Tests;

internal static class LivoxScans
{
    public static LivoxScanMsg<TDriver> Of<TDriver>(PointBuffer points, long stamp, string frame = "lidar")
        where TDriver : ILivoxDriver => new()
        {
            Header = HeaderMsg.At(stamp, frame),
            Timebase = (ulong)stamp,
            PointNum = (uint)points.Count,
            Points = new([.. Enumerable.Range(0, points.Count).Select(i => new LivoxPointMsg<TDriver> { OffsetTime = (uint)(points.Time[i] * 1e9), X = points.X[i], Y = points.Y[i], Z = points.Z[i] })]),
        };
}
