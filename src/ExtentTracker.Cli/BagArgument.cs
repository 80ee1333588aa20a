using System.CommandLine;

namespace ExtentTracker.Cli;

internal static class BagArgument
{
    public static Argument<string> Create() => new("BAG") { Description = "A rosbag2 folder, or one .mcap, .db3 or ROS 1 .bag file." };
}
