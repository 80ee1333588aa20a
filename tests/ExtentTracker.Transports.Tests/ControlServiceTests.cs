using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Transports.Hosting;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports.Tests;

public sealed class ControlServiceTests : IDisposable
{
    private readonly Graph _graph = new();
    private readonly StringWriter _console = new();
    private readonly TrackerNode _node;
    private readonly ILogger _log;

    public ControlServiceTests()
    {
        var arguments = RosArguments.Parse(["--ros-args", "-p", "ego_motion:=none", "-p", "radar_topics:=[]"]);
        var levels = arguments.CreateLoggerLevels();
        _log = NodeLog.Create(arguments, levels, _console, rosout: null);
        _node = new(_graph.Open("extent_tracker", spin: false), arguments.LoadParameters(), new(new NodeOptions().Tracker), _log, levels: levels);
        _graph.Spin(_node.SpinOnce);
    }

    public void Dispose()
    {
        _graph.Dispose();
        _console.Dispose();
    }

    [Fact]
    public void A_reset_forgets_every_object()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(16, 360)] };
        scene.Add(Shapes.Car(), Trajectory.Moving(8, -5, 0, 4));
        foreach (var message in SimulatedDrive.Play(scene, 1).Select(played => played.Message))
        {
            _node.Pipeline.Receive(message.Topic, message.Type.Name, message.Payload, WallClock.Now);
            _node.Pipeline.Process(WallClock.Now);
        }

        Assert.NotEmpty(_node.Pipeline.Tracker.Objects);
        Assert.True(_graph.Call<TriggerRequest, TriggerResponse>("extent_tracker/reset", new()).Success);
        Assert.Empty(_node.Pipeline.Tracker.Objects);
    }

    [SkippableFact]
    public void The_log_level_is_set_read_and_unset_while_the_node_runs()
    {
        Skip.If(Environment.GetEnvironmentVariable("ROS_DISTRO") == "humble", "On Humble the services have this package's types");
        Assert.Equal([true, false, false], Set(("extent_tracker", 10), ("extent_tracker", 15), ("planner", 10)));
        _log.LogDebug("Shown.");
        var levels = _graph.Call<GetLoggerLevelsRequest, GetLoggerLevelsResponse>("extent_tracker/get_logger_levels", new() { Names = new("extent_tracker", "", "planner") });
        Assert.Equal([10u, 20u, 0u], levels.Levels.Span.ToArray().Select(entry => entry.Level));

        Set(("extent_tracker", 0));
        _log.LogDebug("Hidden.");
        Assert.Contains("Shown.", _console.ToString());
        Assert.DoesNotContain("Hidden.", _console.ToString());
    }

    private IEnumerable<bool> Set(params (string Name, uint Level)[] changes)
    {
        var request = new SetLoggerLevelsRequest { Levels = new([.. changes.Select(change => new LoggerLevelMsg { Name = change.Name, Level = change.Level })]) };
        return _graph.Call<SetLoggerLevelsRequest, SetLoggerLevelsResponse>("extent_tracker/set_logger_levels", request).Results.Span.ToArray().Select(result => result.Successful);
    }
}
