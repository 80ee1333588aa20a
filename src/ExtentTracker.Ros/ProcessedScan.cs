using ExtentTracker.Core;

namespace ExtentTracker.Ros;

internal delegate void ScanHandler(in ProcessedScan scan);

/// <summary>Milliseconds of work on one scan. Segmentation includes decoding; the total runs from the message's bytes to the serialised outputs, without waiting or sending.</summary>
internal readonly record struct Latency(double Segmentation, double Tracking, double Total);

/// <summary>A scan that the tracker has just taken. Its points and objects hold only during the call.</summary>
internal readonly record struct ProcessedScan
{
    public required Scan Scan { get; init; }

    public required Tracker Tracker { get; init; }

    /// <summary>Nanoseconds.</summary>
    public required long Stamp { get; init; }

    /// <summary>The fixed frame.</summary>
    public required string FrameId { get; init; }

    public required string Topic { get; init; }

    /// <summary>Whether objects go out for it: for a lidar scan always, for a radar scan while no lidar is running.</summary>
    public required bool IsPublished { get; init; }

    public Latency Latency { get; init; }
}
