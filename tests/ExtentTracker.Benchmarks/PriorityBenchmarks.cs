using BenchmarkDotNet.Attributes;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Tracking;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>What priority decides: the scheduler and the models of 200 objects, for each scan, on clusters that are already read.</summary>
public class PriorityBenchmarks
{
    private const int Scans = 25;
    private const double Period = BusySquare.Seconds / Scans;

    private readonly ModelPool _pool = new(new TrackerOptions());
    private (Scan Scan, Cluster[] Clusters)[] _scans;
    private Attention[] _attentions;
    private ShapeFilter[] _filters;
    private Scheduler _scheduler;

    [GlobalSetup]
    public void Simulate()
    {
        var scene = new BusySquare().Scene;
        _scans = [.. Simulator.Run(scene, BusySquare.Seconds).Select(scan => (scan.Scan, scene.Actors.Select(actor => Read(scan, actor)).ToArray()))];
        _attentions = [.. scene.Actors.Select(_ => new Attention())];
        _filters = [.. scene.Actors.Select(_ => new ShapeFilter(_pool))];
        _scheduler = new(BusySquare.Switching, []);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Scans)]
    public double AllPersonal() => Run(BusySquare.AllPersonal);

    [Benchmark(OperationsPerInvoke = Scans)]
    public double Switching() => Run(BusySquare.Switching);

    private static Cluster Read(SimulatedScan scan, Actor actor)
    {
        var (truth, points) = (scan.TruthOf(actor), BarePoints.Of(scan, actor, 0.02));
        var estimate = new Estimate
        {
            Centre = truth.Pose.Position,
            Orientation = truth.Pose.Orientation,
            Size = truth.Shape.Size,
            Velocity = truth.Velocity,
            PositionCovariance = Sym2.Isotropic(0.01),
            VelocityCovariance = Sym2.Isotropic(0.1),
            YawVariance = 0.003,
            YawRateVariance = 0.01,
            SizeVariance = new(0.04, 0.01),
        };
        return new(estimate, truth.Shape.Class == "car", ModelKind.All.ToDictionary(kind => kind, kind => points.For(kind).Points.ToArray()));
    }

    private double Run(TrackerOptions options)
    {
        Array.ForEach(_attentions, attention => attention.Reset());
        Array.ForEach(_filters, filter => filter.Release());
        foreach (var (scan, clusters) in _scans)
        {
            for (var i = 0; i < clusters.Length; i++)
            {
                var (estimate, filter) = (clusters[i].Estimate, _filters[i]);
                (_attentions[i].Estimate, _attentions[i].IsVehicle) = (estimate, clusters[i].IsVehicle);
                filter.Predict(Period, moving: true);
                if (filter.Kind is { } kind && clusters[i].Points[kind] is { Length: > 0 } points)
                {
                    var box = new BoxFix
                    {
                        Centre = estimate.Centre,
                        CentreCovariance = estimate.PositionCovariance,
                        Yaw = estimate.Yaw,
                        YawVariance = estimate.YawVariance,
                        Size = estimate.Size,
                        SizeVariance = estimate.SizeVariance,
                    };
                    var observation = new Observation { Points = points, Sensor = scan.SensorPose.Position, Noise = 0.02, Coverage = Coverage.Facing, Box = box };
                    _attentions[i].SetPoints(points);
                    _attentions[i].SetInnovation(filter.Update(observation, estimate, moving: true, afresh: false));
                }
            }

            _scheduler.Update(_attentions, scan.Time, scan.EgoPose, scan.EgoTwist, options);
            for (var i = 0; i < clusters.Length; i++)
            {
                if (_attentions[i].Model != _filters[i].Kind)
                {
                    _filters[i].Switch(_attentions[i].Model, clusters[i].Estimate);
                }
            }
        }

        return _scheduler.Cost;
    }

    private sealed record Cluster(Estimate Estimate, bool IsVehicle, Dictionary<ModelKind, SurfacePoint[]> Points);
}
