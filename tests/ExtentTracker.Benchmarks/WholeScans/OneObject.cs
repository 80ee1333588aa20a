using System.Diagnostics;
using ExtentTracker.Core;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.Statistics;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>
/// The tracking of one passing car, with all of its returns and with one in a hundred. The rest of the cloud stays, so that
/// segmentation leaves the caches as cold for both.
/// </summary>
internal static class OneObject
{
    private const int Laps = 20;

    public static int Print()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(110, 4400, -13, 0)] };
        var car = scene.Add(Shapes.Car(), Trajectory.Moving(-3, 9, 0, 3));
        Console.WriteLine("\n| returns on one car | tracking with bspline, µs | with gp3d |\n| --- | --- | --- |");
        foreach (var keptOneIn in new[] { 100, 1 })
        {
            var (simulated, random) = (Simulator.Run(scene, 2).ToArray(), new Random(1));
            foreach (var scan in simulated)
            {
                foreach (var i in scan.ReturnsOf(car).Where(_ => random.Next(keptOneIn) != 0))
                {
                    scan.Scan.Points.X[i] = float.NaN;
                }
            }

            var returns = simulated.Average(scan => scan.ReturnsOf(car).Count(i => !float.IsNaN(scan.Scan.Points.X[i])));
            var scans = Array.ConvertAll(simulated, scan => scan.Scan);
            Console.WriteLine($"| {returns:F0} | {Microseconds(scans, "bspline"):F0} | {Microseconds(scans, "gp3d"):F0} |");
        }

        return 0;
    }

    private static double Microseconds(Scan[] scans, string model)
    {
        var tracker = new Tracker(new() { Model = model });
        List<double> times = [];
        for (var lap = 0; lap < Laps; lap++)
        {
            tracker.Reset();
            foreach (var scan in scans)
            {
                tracker.Segment(scan);
                var started = Stopwatch.GetTimestamp();
                tracker.Track();
                times.Add(Stopwatch.GetElapsedTime(started).TotalMicroseconds);
            }
        }

        return tracker.Objects.Count > 0 ? times.Median() : throw new InvalidOperationException("The car was not tracked.");
    }
}
