using System.CommandLine;
using ExtentTracker.Bags.PointFiles;

namespace ExtentTracker.Cli;

/// <summary>How a command is told which recording to read.</summary>
internal static class BagArgument
{
    // From a scan an hour to more than any sensor gives, Hz.
    private const double LeastRate = 1 / 3600.0, MostRate = 10_000;

    public static Argument<string> Create() => new("BAG")
    {
        Description = "A rosbag2 folder; one .mcap, .db3, ROS 1 .bag, .pcap or .pcapng file; or a folder of .pcd, .ply or .bin files.",
    };

    public static Option<double> CreateRateOption() => NumberOption.Create(
        "--rate",
        "HZ",
        "Scans a second, for point files whose names hold no stamps.",
        PointSeries.UsualRate,
        rate => rate is >= LeastRate and <= MostRate ? null : $"above 0 and at most {MostRate}");
}
