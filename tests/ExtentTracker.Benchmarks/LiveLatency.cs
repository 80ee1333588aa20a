using System.Collections.Concurrent;
using System.Diagnostics;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports;
using ExtentTracker.Transports.Native;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Benchmarks;

/// <summary>
/// Plays the simulated street, at 120,000 beams a scan, to a fresh <c>run</c> process over loopback, faster each time until a
/// scan is lost. Latency is from just before a cloud is published until its objects arrive, with the markers subscribed too.
/// </summary>
internal static class LiveLatency
{
    private const uint Domain = 14;

    private static readonly int[] Rates = [10, 20, 40, 60, 80, 100, 125, 150, 200, 300];
    private static readonly MessageType Cloud = MessageType.Of<PointCloud2Msg>();

    /// <param name="command">The executable and its arguments, as in <c>extent-tracker run --transport rcl</c>.</param>
    public static int Print(string[] command)
    {
        // The publisher's page faults would count as the node's latency.
        NativeHeap.Keep();
        var drive = SimulatedDrive.Play(Street.Build(Lidar.Spinning(64, 1875, -25, 2)), Street.Seconds).Select(played => played.Message).ToArray();
        var scans = drive.Count(message => message.Type == Cloud);
        Console.WriteLine($"{scans} scans of {drive.Where(message => message.Type == Cloud).Average(message => message.Payload.Length) / 1e6:F2} MB\n");
        Console.WriteLine("| rate, Hz | achieved | lost | ready, s | first, ms | p50, ms | p99, ms | resident MB |\n| --- | --- | --- | --- | --- | --- | --- | --- |");

        // Discarded, with its node: it compiles this process's publisher and subscriber, which would count as the first scan's latency.
        Measure(command, drive, rate: 40);
        var highest = 0;
        foreach (var rate in Rates)
        {
            var (ready, achieved, latencies, resident) = Measure(command, drive, rate);
            double[] sorted = latencies.Length > 0 ? [.. latencies.Order()] : [double.NaN];
            Console.WriteLine(
                $"| {rate} | {achieved:F0} | {scans - latencies.Length} | {ready:F2} | {latencies.FirstOrDefault(double.NaN):F1} " +
                $"| {sorted[sorted.Length / 2]:F1} | {sorted[(int)Math.Ceiling(0.99 * sorted.Length) - 1]:F1} | {resident / 1e6:F0} |");
            if (latencies.Length < scans || achieved < 0.95 * rate)
            {
                break;
            }

            highest = rate;
        }

        Console.WriteLine($"\nHighest rate held without loss: {highest} Hz");
        return highest > 0 ? 0 : 1;
    }

    private static (double Ready, double Achieved, double[] Latencies, long Resident) Measure(string[] command, DriveMessage[] drive, int rate)
    {
        var started = Stopwatch.GetTimestamp();

        // With a radar listed but absent, the first scans would be held for input.reorder_wait.
        using var node = Process.Start(new ProcessStartInfo(command[0], [.. command[1..], "--ros-args", "-p", "radar_topics:=[]"])
        {
            RedirectStandardError = true,
            Environment =
            {
                ["ROS_DOMAIN_ID"] = $"{Domain}",
                ["ROS_LOCALHOST_ONLY"] = "1",
                ["CYCLONEDDS_URI"] = "<General><AllowMulticast>false</AllowMulticast></General>",
            },
        });
        try
        {
            for (var log = ""; !log.Contains("Ready on transport", StringComparison.Ordinal);)
            {
                log += node.StandardError.ReadLine() ?? throw new InvalidOperationException($"The node did not start: {log}");
            }

            var ready = Stopwatch.GetElapsedTime(started).TotalSeconds;
            _ = node.StandardError.ReadToEndAsync();
            var (achieved, latencies) = Play(drive, rate);
            return (ready, achieved, latencies, node.PeakWorkingSet64);
        }
        finally
        {
            node.Kill();
            node.WaitForExit();
        }
    }

    private static (double Achieved, double[] Latencies) Play(DriveMessage[] drive, int rate)
    {
        using var driver = TransportFactory.OpenLoopback("driver", Domain, NullLogger.Instance);
        using var planner = TransportFactory.OpenLoopback("planner", Domain, NullLogger.Instance);
        ConcurrentDictionary<long, long> sent = [];
        List<double> latencies = [];
        planner.Subscribe("/extent_tracker/objects", MessageType.Of<TrackedObjectsMsg>(), Qos.Tf, payload =>
            latencies.Add(Stopwatch.GetElapsedTime(sent[StampOf(payload)]).TotalMilliseconds));
        planner.Subscribe("/extent_tracker/markers", MessageType.Of<MarkerArrayMsg>(), Qos.Default, _ => { });
        var publishers = drive.DistinctBy(message => message.Topic).ToDictionary(
            message => message.Topic, message => driver.Advertise(message.Topic, message.Type, message.Type == Cloud ? Qos.Default : Qos.TfStatic));
        using var stop = new CancellationTokenSource();
        var listener = new Thread(() =>
        {
            while (!stop.IsCancellationRequested)
            {
                planner.SpinOnce(TimeSpan.FromMilliseconds(100));
            }
        });
        listener.Start();
        SpinWait.SpinUntil(() => publishers.Values.All(publisher => publisher.SubscriberCount > 0), TimeSpan.FromSeconds(10));
        Thread.Sleep(1000);

        var clock = Stopwatch.StartNew();
        foreach (var message in drive)
        {
            if (message.Type == Cloud)
            {
                Thread.Sleep(Math.Max(0, (int)(1000.0 * sent.Count / rate - clock.Elapsed.TotalMilliseconds)));
                sent[StampOf(message.Payload)] = Stopwatch.GetTimestamp();
            }

            publishers[message.Topic].Publish(message.Payload);
        }

        var achieved = (sent.Count - 1) / clock.Elapsed.TotalSeconds;
        Thread.Sleep(1000);
        stop.Cancel();
        listener.Join();
        return (achieved, [.. latencies]);
    }

    private static long StampOf(ReadOnlySpan<byte> payload) => MessageReader.Read<TimeMsg>(payload).Nanoseconds;
}
