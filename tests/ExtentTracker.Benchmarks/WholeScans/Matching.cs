using System.Diagnostics;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using MathNet.Numerics.Statistics;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>The cost of scan matching alone. It runs after each scan of a replay, which leaves the caches as cold as they are in use.</summary>
internal sealed class Matching : IOutputSink
{
    /// <summary>The median, ms.</summary>
    public static double Measure(string path)
    {
        using var bag = Bag.Open(path, Console.Error.WriteLine);
        var parameters = new ParameterSet();
        var plan = new ReplayPlan(bag, parameters);
        var pipeline = new Pipeline(parameters, new Matching(), NullLogger.Instance, live: false);
        var odometer = new LidarOdometer(parameters.Options.Tracker.Ego);
        List<double> times = [];
        pipeline.ScanProcessed += (in scan) =>
        {
            if (scan.IsPublished)
            {
                if (times.Count == 0)
                {
                    odometer.Start(scan.Scan.SensorPose, scan.Scan.Time);
                }

                var started = Stopwatch.GetTimestamp();
                odometer.Update(scan.Scan, new(scan.Tracker.Objects, scan.Scan.Time, Core.Geometry.Pose.Identity), doppler: null);
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }
        };
        foreach (var message in bag.Read(plan.Uses))
        {
            pipeline.Receive(message.Topic.PipelineName, message.Topic.PipelineType, message.Data.Span, message.LogTime, message.Topic.MessageEncoding);
            pipeline.Process(message.LogTime);
        }

        return times.Median();
    }

    public bool Wants(Topic topic) => false;

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
    }
}
