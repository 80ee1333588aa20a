using BenchmarkDotNet.Attributes;
using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Experiments;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Benchmarks;

/// <summary>What priority decides: the scheduler and the bodies of 200 objects, for each scan, on returns that are already segmented.</summary>
public class PriorityBenchmarks
{
    private const int Scans = 25;
    private const double Period = BusySquare.Seconds / Scans;

    private readonly BodyParts _parts = new(new TrackerOptions());
    private (Scan Scan, Cluster[] Clusters)[] _scans;
    private Attention[] _attentions;
    private Body[] _bodies;
    private Scheduler _scheduler;

    [GlobalSetup]
    public void Simulate()
    {
        var scene = new BusySquare().Scene;
        _scans = [.. Simulator.Run(scene, BusySquare.Seconds).Select(scan => (scan.Scan, scene.Actors.Select(actor => Read(scan, actor)).ToArray()))];
        _attentions = [.. scene.Actors.Select(_ => new Attention())];
        _bodies = [.. scene.Actors.Select(_ => new Body(_parts))];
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
        return new(estimate, truth.Shape.Class == "car", points with { Points = points.View.Thinned(new SurfacePoint[ClusterSample.PointBudget]).Points.ToArray() });
    }

    private double Run(TrackerOptions options)
    {
        Array.ForEach(_attentions, attention => attention.Reset());
        foreach (var (body, cluster) in _bodies.Zip(_scans[0].Clusters))
        {
            body.Switch(null, remembers: false);
            body.Start(cluster.Estimate);
        }

        foreach (var (scan, clusters) in _scans)
        {
            for (var i = 0; i < clusters.Length; i++)
            {
                var (cluster, body, attention) = (clusters[i], _bodies[i], _attentions[i]);
                (attention.Estimate, attention.IsVehicle) = (cluster.Estimate, cluster.IsVehicle);
                if (body.Kind is not null)
                {
                    body.Predict(Period, cluster.IsVehicle ? Gait.Rolls : Gait.Walks);
                    attention.SetPoints(cluster.Returns.Points);
                    attention.SetInnovation(body.Update(cluster.Returns.View, attention.Detail).Surprise);
                }
            }

            _scheduler.Update(_attentions, scan.Time, scan.EgoPose, scan.EgoTwist, options);
            for (var i = 0; i < clusters.Length; i++)
            {
                _bodies[i].Switch(_attentions[i].Model);
            }
        }

        return _scheduler.Cost;
    }

    private sealed record Cluster(Estimate Estimate, bool IsVehicle, BarePoints Returns);
}
