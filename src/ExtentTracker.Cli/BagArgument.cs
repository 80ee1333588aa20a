using System.CommandLine;

namespace ExtentTracker.Cli;

internal static class BagArgument
{
    public static Argument<string> Create()
    {
        var argument = new Argument<string>("BAG") { Description = "A rosbag2 folder, or one .mcap, .db3 or ROS 1 .bag file." };

        // The parser would take a mistyped option for the bag.
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] and var option }] && !Path.Exists(option))
            {
                result.AddError($"Unknown option '{option}'.");
            }
        });
        return argument;
    }
}
