using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Ros.Tests.Frames;

/// <summary>Places with enough in them to find one's motion by, and what a rig made of a drive through one.</summary>
internal static class Town
{
    public static Lidar Roof { get; } = Lidar.Spinning(24, 600, -18, 8);

    /// <summary>Houses and posts strewn around a place, leaving a lane along x and a ring around the place free.</summary>
    public static Scene With(Trajectory ego, params Sensor[] sensors)
    {
        var (scene, random) = (new Scene { Ego = ego, Sensors = sensors.Length > 0 ? sensors : [Roof] }, new Random(1));
        for (var i = 0; i < 14; i++)
        {
            var side = i % 2 == 0 ? 1 : -1;
            scene.Add(Shapes.Crate(random.Between(4, 8), random.Between(4, 7), random.Between(3, 7)), Trajectory.Still(-25 + 6.5 * i, side * random.Between(22, 28), random.Between(0, 1)));
            scene.Add(Shapes.Pole(0.4), Trajectory.Still(-22 + 6 * i, side * random.Between(16, 18)));
        }

        return scene;
    }

    /// <summary>A hall of 12 by 8 m with a few cupboards.</summary>
    public static Scene Room(Trajectory ego, Lidar lidar)
    {
        var scene = new Scene { Ego = ego, Sensors = [lidar] };
        foreach (var side in (int[])[-1, 1])
        {
            scene.Add(Shapes.Wall(12), Trajectory.Still(0, 4 * side));
            scene.Add(Shapes.Wall(8), Trajectory.Still(6 * side, 0, Math.PI / 2));
            scene.Add(Shapes.Crate(0.5, 0.5, 1.2), Trajectory.Still(3 * side, 2.4));
            scene.Add(Shapes.Crate(0.4, 0.8, 1.6), Trajectory.Still(1 + 3.5 * side, -2.2));
        }

        return scene;
    }

    /// <summary>How far the last scan's ego is from the truth, counted from the first pose.</summary>
    public static double Drift(this Rig rig, Scene scene)
    {
        var last = rig.Scans.Last(scan => scan.Scan.Kind != SensorKind.Radar);
        return (last.Scan.EgoPose.Position - (scene.EgoPose(0).Inverse * scene.EgoPose(Drive.TimeOf(last.Stamp))).Position).Xy.Length;
    }

    public static double MoversPerScan(this Rig rig) => rig.Objects.Skip(10).Average(message => message.Objects.Span.ToArray().Count(item => !item.IsStationary));

    /// <summary>The scan as a sensor that is turned in its place would have it.</summary>
    public static Scan Turned(this Scan scan, Quat turn) => scan with
    {
        Points = Rig.Copy(scan.Points, i => turn.Inverse.Rotate(new Vec3(scan.Points.X[i], scan.Points.Y[i], scan.Points.Z[i])) is var p ? ((float)p.X, (float)p.Y, (float)p.Z) : default),
    };
}
