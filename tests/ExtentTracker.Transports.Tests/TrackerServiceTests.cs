using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Hosting;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports.Tests;

public sealed class TrackerServiceTests
{
    [Fact]
    public async Task The_log_goes_to_the_console_and_to_rosout_under_the_nodes_name()
    {
        using var graph = new Graph();
        using var console = new StringWriter();
        using var service = new TrackerService(RosArguments.Parse(["--ros-args", "-r", $"__ns:={graph.Namespace}"]), (options, _) => graph.Open(options), console);
        await service.StartAsync(CancellationToken.None);
        var name = $"{graph.Namespace[1..]}.extent_tracker";
        var lines = Graph.Listen<LogMsg>(graph.Open("watcher"), "/rosout", Qos.Rosout);
        graph.WaitUntil(() => lines.Exists(line => line.Name == name && line.Level == LogMsg.Info));
        await service.StopAsync(CancellationToken.None);

        var ready = lines.Find(line => line.Name == name && line.Level == LogMsg.Info);
        Assert.Contains($"{graph.Namespace}/lidar/points", ready.Msg);
        Assert.Contains($"[INFO] [{ready.Stamp.Sec}.{ready.Stamp.Nanosec:D9}] [{name}]: {ready.Msg}", console.ToString());
    }

    [Fact]
    public void The_log_keeps_to_its_level_and_to_one_line_an_event()
    {
        using var console = new StringWriter();
        var arguments = RosArguments.Parse(["--ros-args", "--log-level", "warn"]);
        var log = NodeLog.Create(arguments, arguments.CreateLoggerLevels(), console, rosout: null);
        log.LogInformation("Hidden.");
        log.LogWarning("Frame {Frame}.", "a\n\u001b[2Jb");
        Assert.Matches(@"^\[WARN\] \[[0-9.]+\] \[extent_tracker\]: Frame a\?\?\[2Jb\.\n$", console.ToString());
    }
}
