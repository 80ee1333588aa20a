using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Metrics;

/// <summary>Mean 3D IoUs with the true body, as the objects were published, so errors of pose count.</summary>
/// <param name="Mesh">Of the learned surface.</param>
/// <param name="Box">Of the same track's box.</param>
/// <param name="TrueBox">Of the body's own box, exactly placed.</param>
/// <param name="Samples">How many moments were scored; one with no track or no mesh scores zero.</param>
internal sealed record ShapeScores(double Mesh, double Box, double TrueBox, int Samples);

/// <summary>Whether a learned shape describes a vehicle better than a box does, after the ego has driven past it once.</summary>
internal static class ShapeComparison
{
    private const double EgoSpeed = 8;

    /// <summary>A vehicle is scored as it falls behind the ego by each of these distances, m.</summary>
    private static readonly double[] Behind = [0, 5, 10];

    public static IReadOnlyList<(string Name, Shape Shape)> Vehicles { get; } = [("saloon", Shapes.Car()), ("hatchback", Shapes.SmallCar()), ("van", Shapes.Van())];

    /// <summary>For each seed, the ego passes the vehicle parked on its right, and meets it on its left.</summary>
    public static ShapeScores Measure(string model, Shape vehicle, int seeds)
    {
        var samples = Enumerable.Range(1, seeds).SelectMany(seed => Pass(model, vehicle, seed)).ToList();
        return new(samples.Average(s => s.Mesh), samples.Average(s => s.Box), samples.Average(s => s.TrueBox), samples.Count);
    }

    private static IEnumerable<ShapeScores> Pass(string model, Shape vehicle, int seed)
    {
        var random = new Random(seed);
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, EgoSpeed), Sensors = [Lidar.Spinning(64, 900, -25, 6)] };
        scene.Add(vehicle, Trajectory.Still(random.Between(19, 21), random.Between(-4.5, -3.3), random.Between(-0.1, 0.1)));
        scene.Add(vehicle, Trajectory.Moving(random.Between(34, 38), random.Between(3.3, 4.5), Math.PI, 6));
        var tracker = new Tracker(new TrackerOptions { Model = model });
        var scored = new HashSet<(long Id, double Behind)>();
        foreach (var simulated in Simulator.Run(scene, 4.1, seed))
        {
            tracker.Update(simulated.Scan);
            foreach (var truth in simulated.Truth)
            {
                if (Behind.Any(distance => simulated.Scan.EgoPose.Position.X - truth.Pose.Position.X >= distance && scored.Add((truth.Id, distance))))
                {
                    yield return Score(truth, tracker.Objects.MinBy(o => (o.Pose.Position - truth.Pose.Position).Length));
                }
            }
        }
    }

    private static ShapeScores Score(TruthObject truth, TrackedObject? track)
    {
        var surface = new Mesh();
        return new(
            track is not null && track.TryBuildMesh(surface) ? Iou(surface, track.Pose) : 0,
            track is not null ? Iou(Box(track.Size), track.Pose) : 0,
            Iou(Box(truth.Shape.Size), truth.Pose),
            1);

        double Iou(Mesh mesh, Pose pose) => VolumeIou.Of(truth.Shape.Contains, truth.Shape.Size, truth.Pose, mesh, pose);
    }

    private static Mesh Box(Vec3 size)
    {
        var box = new Mesh();
        box.AddBox(size);
        return box;
    }
}
