using ExtentTracker.Core;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Transports.Tests;

/// <summary>The node on Cyclone, with drivers that publish their own message types on its lidar topic.</summary>
public sealed class DriverFormatTests : IDisposable
{
    private readonly Graph _graph = new();
    private readonly TrackerNode _node;
    private long _stamp = 1_000_000_000;

    public DriverFormatTests()
    {
        var parameters = new ParameterSet();
        parameters.Override("ego_motion:=none");
        _node = new(_graph.Open("extent_tracker", spin: false), parameters, new Tracker(parameters.Options.Tracker), NullLogger.Instance);
        _graph.Spin(_node.SpinOnce);
    }

    public void Dispose() => _graph.Dispose();

    [Fact]
    public void A_lidar_topic_takes_either_Livox_drivers_messages_and_Velodyne_packets_with_no_setting()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(16, 180)] };
        scene.Add(Shapes.Van(), Trajectory.Still(10, 0));
        var points = Simulator.Run(scene, 0.1).First().Scan.Points;

        Publish(10, stamp => LivoxScans.Of<LivoxDriver2>(points, stamp));
        Assert.Contains(_node.Pipeline.Tracker.Objects, tracked => Math.Abs(tracked.Pose.Position.X - 9) < 2);
        Publish(2, stamp => LivoxScans.Of<LivoxRos2Driver>(points, stamp));
        Publish(2, stamp => VelodynePackets.Scan(stamp, VelodynePackets.Turn(0x22, isDual: false, packets: 5)) with { Header = HeaderMsg.At(stamp, "lidar") });

        Assert.Equal(14, _node.Pipeline.Sensors[0].Processed);
        Assert.DoesNotContain(_node.Pipeline.Warnings.Raised, raised => raised.Warning.Id is "wrong_topic_type" or "middleware_error" or "bad_message");
    }

    private void Publish<T>(int scans, Func<long, T> message)
        where T : struct, IMessage
    {
        using var driver = _graph.Open("driver", spin: false);
        var lidar = driver.Advertise("lidar/points", MessageType.Of<T>(), Qos.Default);
        _graph.WaitUntil(() => lidar.SubscriberCount > 0);
        _graph.Settle(0.7);
        for (var i = 0; i < scans; i++)
        {
            var processed = _node.Pipeline.Sensors[0].Processed;
            lidar.Publish(MessageWriter.ToArray(message(_stamp += 100_000_000)));
            _graph.WaitUntil(() => _node.Pipeline.Sensors[0].Processed > processed);
        }
    }
}
