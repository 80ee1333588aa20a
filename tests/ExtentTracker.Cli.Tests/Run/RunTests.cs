using System.Globalization;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Run;

[Collection(nameof(Alone))]
public sealed class RunTests
{
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_ends_the_node_cleanly(string signal)
    {
        // A shell's background job inherits SIGINT as ignored, and so would the node.
        using var node = Launched.OnLoopback(12, "env", "--default-signal", "dotnet", Launched.Tracker, "run");
        Assert.Contains("transport cyclone", node.AwaitLogLine("Ready"));
        node.Signal(signal);
        var (code, output, log) = node.Finish();
        Assert.Equal((0, ""), (code, output));
        Assert.Contains("Stopped after 0 scans", log);
    }

    [Fact]
    public void The_arguments_of_a_launch_file_are_understood()
    {
        using var node = Node(
            12, "--ros-args", "-p", "lidar_topics:=[a, b]", "--", "--transport", "cyclone", "--ros-args", "-r", "__node:=front", "-r", "__ns:=/robot", "-r", "b:=/roof");
        Assert.Matches(@"\[robot\.front\]: .*/robot/a, /roof, /robot/radar/points", node.AwaitLogLine("Ready"));
    }

    [Theory]
    [InlineData(2, "--transport pigeon", "pigeon")]
    [InlineData(2, "--ros-args -r nonsense", "nonsense")]
    [InlineData(2, "--fast", "--fast")]
    [InlineData(1, "--ros-args -p model:=teapot", "teapot")]
    [InlineData(1, "--ros-args --params-file absent.yaml", "absent.yaml")]
    [InlineData(1, "--transport rcl", "setup.bash")]
    [InlineData(1, "--transport rcldotnet", "ros2_dotnet")]
    public void A_node_that_cannot_start_says_why_in_one_line(int expectedCode, string arguments, string named)
    {
        using var node = Node(12, arguments.Split(' '));
        var (code, _, log) = node.Finish();
        Assert.Equal(expectedCode, code);
        Assert.Contains(named, Assert.Single(log.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void Enforced_security_is_refused_rather_than_ignored()
    {
        using var node = Launched.OnLoopback(12, "env", "ROS_SECURITY_STRATEGY=Enforce", "dotnet", Launched.Tracker, "run");
        var (code, _, log) = node.Finish();
        Assert.Equal(1, code);
        Assert.Contains("ROS_SECURITY_STRATEGY", log);
    }

    [Theory]
    [InlineData]
    [InlineData("--ros-args", "-p", "wheel_radius:=0.383")]
    public void The_launcher_runs_the_node_with_no_command_and_through_a_symbolic_link(params string[] arguments)
    {
        using var scratch = new ScratchFolder();
        var launcher = Path.Combine(Directory.CreateDirectory(scratch["lib/extent_tracker"]).FullName, "extent-tracker");
        File.Copy(Path.Combine(TestData.Checkout, "launch", "extent-tracker.in"), launcher);
        Directory.CreateDirectory(scratch["opt"]);
        Directory.CreateSymbolicLink(scratch["opt/extent_tracker"], Path.GetDirectoryName(Launched.Tracker));
        File.CreateSymbolicLink(scratch["link"], launcher);

        using var node = Launched.OnLoopback(12, "sh", [scratch["link"], .. arguments]);

        Assert.Contains("transport cyclone", node.AwaitLogLine("Ready"));
    }

    [Fact]
    public void A_Fast_DDS_peer_gets_its_car_back_as_an_object_and_as_markers()
    {
        const int Domain = 13, Scans = 20;
        using var scratch = new ScratchFolder();
        var source = Path.Combine(TestData.Checkout, "tests", "peers", "fastdds", "peer.cpp");
        using var compiler = Launched.OnLoopback(Domain, "g++", "-std=c++17", source, "-o", scratch["peer"], "-lfastrtps", "-lfastcdr", "-pthread");
        compiler.Finish().Succeeded();

        using var node = Node(Domain, "--ros-args", "-p", "publish.meshes:=true");
        node.AwaitLogLine("Ready");
        using var peer = Launched.OnLoopback(Domain, scratch["peer"], $"{Domain}", $"{Scans}");
        var lines = peer.Finish().Succeeded().Output.Split('\n').Select(line => line.Split(' ')).ToLookup(words => words[0], words => words[1..]);

        Assert.All(lines["cloud"], cloud => Assert.True(Number(cloud[1]) > 2e6));
        Assert.Equal(Enumerable.Range(0, Scans).Select(scan => $"{scan} odom"), lines["objects"].Select(words => string.Join(' ', words)));
        var car = Array.ConvertAll(Assert.Single(lines["object"], words => words[0] == $"{Scans - 1}")[2..6], Number);
        Assert.Equal(12 + 8 * 0.1 * (Scans - 1), car[0], tolerance: 0.75);
        Assert.Equal(4, car[1], tolerance: 0.5);
        Assert.Equal(8, car[2], tolerance: 0.5);
        Assert.Equal(0, car[3], tolerance: 0.5);
        Assert.Contains(lines["markers"], markers => Number(markers[1]) >= 3 && Number(markers[2]) > 0);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Launched Node(int domain, params string[] arguments) => Launched.OnLoopback(domain, "dotnet", [Launched.Tracker, "run", .. arguments]);
}
