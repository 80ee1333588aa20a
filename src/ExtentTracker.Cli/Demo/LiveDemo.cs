using System.Diagnostics;
using ExtentTracker.Core;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Startup;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Demo;

/// <summary>Runs the live node and a simulated vehicle as two DDS participants on loopback.</summary>
internal static class LiveDemo
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), Tick = TimeSpan.FromMilliseconds(2);

    /// <summary>The drive is given the wall time at which it starts, in ns.</summary>
    public static Pipeline Run(Func<long, IEnumerable<DriveMessage>> drive, DemoRecord record)
    {
        // A domain of its own keeps the made-up tf from the user's nodes, and from another demo.
        var domain = (uint)(50 + Environment.ProcessId % 50);
        using var nodeSide = TransportFactory.OpenLoopback("extent_tracker", domain, ConsoleLog.Logger);
        using var vehicle = TransportFactory.OpenLoopback("simulator", domain, ConsoleLog.Logger);
        ConsoleLog.Logger.LogInformation("Live through {Transport}.", nodeSide.Description);

        var parameters = new ParameterSet();
        parameters.Set("qos.input_reliability", QosOptions.Reliable);
        var tracker = WarmUp.Prepare(new(parameters.Options.Tracker), parameters.Options.Publish);
        var node = new TrackerNode(nodeSide, parameters, tracker, ConsoleLog.Logger);
        node.Pipeline.ScanProcessed += record.Report.Add;
        vehicle.Subscribe(nodeSide.Resolve("~/objects"), MessageType.Of<TrackedObjectsMsg>(), Qos.Default with { Depth = 100 }, cdr => record.AddObjects(cdr));
        var publishers = Advertise(vehicle);

        using var stop = new CancellationTokenSource();
        var running = Task.Factory.StartNew(() => node.Run(stop.Token), TaskCreationOptions.LongRunning);
        try
        {
            foreach (var message in drive(WallClock.Now))
            {
                SpinUntil(vehicle, () => WallClock.Now >= message.Time);
                publishers[message.Topic].Publish(message.Payload);
            }

            SpinUntil(vehicle, () => record.Tracks.Count > 0 && record.Tracks[^1].Stamp >= record.Truth[^1].Stamp);
        }
        finally
        {
            stop.Cancel();
            running.GetAwaiter().GetResult();
        }

        return record.Tracks.Count > 0 ? node.Pipeline : throw NoContact();
    }

    /// <summary>Returns once the node has been discovered on every topic.</summary>
    private static Dictionary<string, IPublisher> Advertise(ITransport vehicle)
    {
        (string Topic, MessageType Type, Qos Qos)[] topics =
        [
            (DriveMessage.TfStaticTopic, MessageType.Of<TfMsg>(), Qos.TfStatic),
            (DriveMessage.TfTopic, MessageType.Of<TfMsg>(), Qos.Tf),
            (DriveMessage.CloudTopic(SimulatedDrive.LidarFrame), MessageType.Of<PointCloud2Msg>(), Qos.Default),
            (DriveMessage.CloudTopic(SimulatedDrive.RadarFrame), MessageType.Of<PointCloud2Msg>(), Qos.Default),
        ];
        var publishers = topics.ToDictionary(output => output.Topic, output => vehicle.Advertise(output.Topic, output.Type, output.Qos));
        return SpinUntil(vehicle, () => publishers.Values.All(publisher => publisher.SubscriberCount > 0)) ? publishers : throw NoContact();
    }

    private static bool SpinUntil(ITransport transport, Func<bool> isDone)
    {
        for (var clock = Stopwatch.StartNew(); !isDone() && clock.Elapsed < Patience;)
        {
            Interruption.Token.ThrowIfCancellationRequested();
            transport.SpinOnce(Tick);
        }

        return isDone();
    }

    private static InputException NoContact() => new("The node did not answer over DDS. Check that the loopback interface is up and that no firewall blocks UDP on it.");
}
