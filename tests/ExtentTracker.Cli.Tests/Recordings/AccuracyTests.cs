using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Tests;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class AccuracyTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void Replay_with_no_options_keeps_its_figures_on_the_four_drives() => AssertFigures(
        RecordedDrive.All,
        [],
        ("recall", 0.95, 1),
        ("mover_mota", 0.93, 1),
        ("ghosts_per_frame", 0, 0.05),
        ("id_switches", 0, 3),
        ("mover_velocity_rmse", 0, 0.28),
        ("movers_shown_standing", 0, 0.01),
        ("parked_speed_rms", 0, 0.05),
        ("centre_rmse", 0, 0.30),
        ("yaw_rmse_deg", 0, 5),
        ("yaw_p90_deg", 0, 3),
        ("box_iou", 0.80, 1),
        ("class_accuracy", 0.92, 1),
        ("false_road_users_per_frame", 0, 0.7),
        ("walkers_found", 0.70, 1));

    [SkippableFact]
    public void People_are_found_named_and_seen_to_move() => AssertFigures(
        RecordedDrive.People,
        [],
        ("walkers_found", 0.80, 1),
        ("walkers_named", 0.65, 1),
        ("mover_mota", 0.80, 1),
        ("movers_shown_standing", 0, 0.03),
        ("class_accuracy", 0.70, 1),
        ("false_road_users_per_frame", 0, 2));

    [SkippableFact]
    public void The_lidars_own_odometry_serves_as_well_as_the_drives() => AssertFigures(
        RecordedDrive.All,
        ["-p", "ego_motion:=lidar"],
        ("ego_drift", 0, 0.015),
        ("mover_mota", 0.90, 1),
        ("ghosts_per_frame", 0, 0.10),
        ("parked_speed_rms", 0, 0.08));

    [SkippableTheory]
    [InlineData]
    [InlineData("-p", "radar_topics:=[]")]
    public void The_lidars_own_odometry_starts_at_motorway_speed_between_guard_rails(params string[] flags) =>
        AssertFigures([.. RecordedDrive.All.Where(drive => drive.Name == "motorway-radar")], ["-p", "ego_motion:=lidar", .. flags], ("ego_drift", 0, 0.015));

    [SkippableFact]
    public void Hindsight_finds_more_and_has_better_velocities() => AssertFigures(
        RecordedDrive.All,
        ["--smooth"],
        ("recall", 0.97, 1),
        ("id_switches", 0, 0),
        ("mover_mota", 0.96, 1),
        ("centre_rmse", 0, 0.21),
        ("yaw_p90_deg", 0, 2),
        ("mover_velocity_rmse", 0, 0.20));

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

        scores.ForEach(score => output.WriteLine(string.Join(", ", score)));
        Assert.All(scores, score => Assert.InRange(score["mover_mota"], scores[0]["mover_mota"] - 0.1, 1));
    }

    private static Scan Halve(Scan scan, Random random) => scan.Keeping(_ => random.Next(2) == 0);

    /// <summary>3 cm along and 0.1 degree about each axis.</summary>
    private static Scan Shake(Scan scan, Random random)
    {
        var ego = scan.EgoPose * new Pose(Noise(0.03), Quat.FromRotationVector(Noise(double.DegreesToRadians(0.1))));
        return scan with { EgoPose = ego, SensorPose = ego * scan.EgoPose.Inverse * scan.SensorPose };

        Vec3 Noise(double deviation) => new(random.Gaussian(deviation), random.Gaussian(deviation), random.Gaussian(deviation));
    }

    /// <summary>The bounds are the targets in docs/accuracy.md.</summary>
    private void AssertFigures(RecordedDrive[] drives, string[] flags, params (string Figure, double Least, double Most)[] bounds)
    {
        using var folder = new ScratchFolder();
        foreach (var drive in drives)
        {
            Assert.DoesNotContain("filter_restarted", Launched.Run(["replay", drive.Folder, "--tracks", folder[drive.Name], .. flags]).Succeeded().Errors);
        }

        var score = RecordedDrive.Score(drive => folder[drive.Name], drives);

        output.WriteLine(string.Join(", ", score));
        Assert.All(bounds, bound => Assert.InRange(score[bound.Figure], bound.Least, bound.Most));
    }
}
