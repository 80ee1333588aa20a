using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Lab.Tests.Kitti;

/// <summary>A simulated drive in KITTI's raw layout: a turning ego on a slope, a parked van, and a cyclist labelled from frame 2.</summary>
internal sealed class SyntheticKittiDrive : IDisposable
{
    public const int Frames = 12;
    private const double Latitude = 49.0112, Longitude = 8.4229, Metres = 6378137 * Math.PI / 180;
    private static readonly Pose ImuInLidar = new(new(-0.81, 0.32, -0.8), Quat.FromRotationVector(new(0.015, -0.002, 0.02)));

    public SyntheticKittiDrive()
    {
        Van = Scene.Add(Shapes.Van(), Trajectory.Still(7, 14, 1.9));
        Cyclist = Scene.Add(Shapes.Cyclist(), Trajectory.Moving(9, 8, 0.9, 4));
        Scans = [.. Simulator.Run(Scene, Frames / 10.0)];
        var (r, t) = (Matrix(ImuInLidar.Orientation).ToRowMajorArray(), ImuInLidar.Position);
        Write("../calib_imu_to_velo.txt", "calib_time: 25-May-2012 16:47:16", $"R: {string.Join(' ', r.Select(v => $"{v:e9}"))}", $"T: {t.X:e6} {t.Y:e6} {t.Z:e6}");
        Write("velodyne_points/timestamps.txt", [.. Enumerable.Range(0, Frames).Select(k => $"2011-09-26 13:04:{32 + k / 10}.{k % 10}35337762")]);
        Directory.CreateDirectory(Path.Combine(Folder, "velodyne_points/data"));
        foreach (var (k, simulated) in Scans.Index())
        {
            var points = simulated.Scan.Points;
            var values = Enumerable.Range(0, points.Count).SelectMany(i => new[] { points.X[i], points.Y[i], points.Z[i], 0.3f }).ToArray();
            File.WriteAllBytes(Path.Combine(Folder, $"velodyne_points/data/{k:D10}.bin"), MemoryMarshal.AsBytes(values.AsSpan()));
            Write($"oxts/data/{k:D10}.txt", Packet(simulated.Scan.SensorPose * ImuInLidar));
        }

        Write(
            "tracklet_labels.xml",
            """<?xml version="1.0" encoding="UTF-8" standalone="yes" ?>""",
            "<!DOCTYPE boost_serialization>",
            """<boost_serialization signature="serialization::archive" version="9"><tracklets><count>2</count><item_version>1</item_version>""",
            Tracklet("Van", Van, 0),
            Tracklet("Cyclist", Cyclist, 2),
            "</tracklets></boost_serialization>");
    }

    public string Root { get; } = Directory.CreateTempSubdirectory("kitti").FullName;

    public string Folder => Path.Combine(Root, "2011_09_26", "2011_09_26_drive_0001_sync");

    public Scene Scene { get; } = new()
    {
        Ego = Trajectory.Moving(0, 0, 0.8, 6, 0.2),
        Ground = Ground.Sloped(0.02, -0.01, 112),
        Sensors = [Lidar.Spinning(24, 480) with { Mount = Sensor.At(0, 0, 1.73), IsInstant = true }],
    };

    public Actor Van { get; }

    public Actor Cyclist { get; }

    public List<SimulatedScan> Scans { get; }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static Matrix<double> Matrix(Quat rotation) => CreateMatrix.DenseOfColumnArrays(
        new Vec3[] { new(1, 0, 0), new(0, 1, 0), new(0, 0, 1) }.Select(rotation.Rotate).Select(v => new[] { v.X, v.Y, v.Z }));

    /// <summary>A flat Earth, which over a few metres agrees with any projection.</summary>
    private static string Packet(Pose imu)
    {
        var (p, r) = (imu.Position, Matrix(imu.Orientation));
        double[] values =
        [
            Latitude + p.Y / Metres, Longitude + p.X / Metres / Math.Cos(double.DegreesToRadians(Latitude)), p.Z,
            Math.Atan2(r[2, 1], r[2, 2]), -Math.Asin(r[2, 0]), imu.Orientation.Yaw, .. new double[19], 4, 11, 6, 6, 6,
        ];
        return string.Join(' ', values);
    }

    private string Tracklet(string type, Actor actor, int first)
    {
        var size = actor.Shape.Size;
        var poses =
            from scan in Scans.Skip(first)
            let box = scan.Scan.SensorPose.Inverse * scan.TruthOf(actor).Pose
            let floor = box.Apply(new(0, 0, -size.Z / 2))
            select $"<item><tx>{floor.X}</tx><ty>{floor.Y}</ty><tz>{floor.Z}</tz><rx>0</rx><ry>0</ry><rz>{box.Orientation.Yaw}</rz><state>1</state></item>";
        return $"<item><objectType>{type}</objectType><h>{size.Z}</h><w>{size.Y}</w><l>{size.X}</l><first_frame>{first}</first_frame>"
            + $"<poses><count>{Frames - first}</count><item_version>2</item_version>{string.Concat(poses)}</poses><finished>1</finished></item>";
    }

    private void Write(string name, params string[] lines)
    {
        var path = Path.GetFullPath(Path.Combine(Folder, name));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllLines(path, lines);
    }
}
