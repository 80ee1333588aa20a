using System.Text.Json;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Tests;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class AccuracyTests(ITestOutputHelper output)
{
    /// <summary>Each bound is the product's target, or tighter where the measured figure leaves room.</summary>
    private static readonly (string Figure, double Least, double Most)[] Bounds =
    [
        ("recall", 0.94, 1),
        ("mover_mota", 0.88, 1),
        ("ghosts_per_frame", 0, 0.10),
        ("id_switches", 0, 8),
        ("mover_velocity_rmse", 0, 0.45),
        ("parked_speed_rms", 0, 0.06),
        ("centre_rmse", 0, 0.35),
        ("yaw_rmse_deg", 0, 5),
        ("box_iou", 0.77, 1),
        ("class_accuracy", 0.89, 1),
        ("false_road_users_per_frame", 0, 0.85),
    ];

    [SkippableFact]
    public void Replay_with_no_options_meets_every_target_on_the_four_drives()
    {
        using var folder = new ScratchFolder();
        foreach (var drive in RecordedDrive.All)
        {
            Launched.Run("replay", drive.Folder, "--tracks", folder[drive.Name]).Succeeded();
        }

        var score = RecordedDrive.Score(drive => folder[drive.Name]);

        output.WriteLine(JsonSerializer.Serialize(score));
        Assert.All(Bounds, bound => Assert.InRange(score[bound.Figure], bound.Least, bound.Most));
    }

    [SkippableFact]
    public void Movers_are_followed_as_well_with_half_the_points_or_with_noisy_poses()
    {
        using var folder = new ScratchFolder();
        var random = new Random(1);
        (string Name, Func<Scan, Scan> Change)[] variants = [("whole", scan => scan), ("half", scan => Halve(scan, random)), ("noisy", scan => Shake(scan, random))];
        foreach (var drive in RecordedDrive.All)
        {
            drive.Track(variants.Select(variant => (folder[variant.Name + drive.Name], new TrackerOptions(), variant.Change)));
        }

        var scores = variants.Select(variant => RecordedDrive.Score(drive => folder[variant.Name + drive.Name])).ToList();

        scores.ForEach(score => output.WriteLine(JsonSerializer.Serialize(score)));
        Assert.All(scores, score => Assert.InRange(score["mover_mota"], scores[0]["mover_mota"] - 0.1, 1));
    }

    private static Scan Halve(Scan scan, Random random)
    {
        var (all, kept) = (scan.Points, new PointBuffer());
        for (var i = 0; i < all.Count; i++)
        {
            if (random.Next(2) == 0)
            {
                kept.Add(all.X[i], all.Y[i], all.Z[i], all.Time[i], all.RangeRate[i]);
            }
        }

        return scan with { Points = kept };
    }

    /// <summary>3 cm along and 0.1 degree about each axis.</summary>
    private static Scan Shake(Scan scan, Random random)
    {
        var ego = scan.EgoPose * new Pose(Noise(0.03), Quat.FromRotationVector(Noise(double.DegreesToRadians(0.1))));
        return scan with { EgoPose = ego, SensorPose = ego * scan.EgoPose.Inverse * scan.SensorPose };

        Vec3 Noise(double deviation) => new(random.Gaussian(deviation), random.Gaussian(deviation), random.Gaussian(deviation));
    }
}
