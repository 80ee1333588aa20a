using ExtentTracker.Core;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Tests.Processing;

public class OutcomeTests
{
    [Fact]
    public void A_sound_drive_gets_no_warning() => Assert.Empty(new Rig().Play(Drive.Street.Messages(4)).Warnings);

    [Theory]
    [InlineData(1000, "out_of_range")]
    [InlineData(0.05f, "mostly_ego")]
    [InlineData(float.NaN, "no_returns")]
    public void Returns_that_are_dropped_are_warned_of_while_it_runs_and_in_the_diagnostics(float scale, string warning)
    {
        var rig = new Rig().Feed(Drive.Street.Tf(4), Clouds(4, (points, i) => (points.X[i] * scale, points.Y[i] * scale, points.Z[i] * scale)));

        Assert.Equal([warning], rig.Warnings);
        Assert.Equal(DiagnosticStatusMsg.Warn, rig.Statuses("lidar/points")[^1].Level);
    }

    [Fact]
    public void Returns_that_are_all_taken_for_ground_are_warned_of() =>
        Assert.Equal(["all_ground"], new Rig().Feed(Drive.Street.Tf(4), Clouds(4, (points, i) => (points.X[i], points.Y[i], -1.8f))).Warnings);

    [Fact]
    public void Returns_that_make_no_object_are_warned_of()
    {
        // Of every other return, only a ceiling is left.
        var rig = new Rig().Feed(Drive.Street.Tf(4), Clouds(4, (points, i) => (points.X[i], points.Y[i], i % 2 == 0 ? -1.8f : 9)));
        Assert.Equal(["no_objects"], rig.Warnings);
    }

    [Fact]
    public void A_short_input_without_any_object_gets_its_reason_at_the_end()
    {
        var rig = new Rig().Feed(Drive.Street.Tf(0.3), Clouds(0.3, (points, i) => (points.X[i] * 1000, points.Y[i] * 1000, 1000)));
        Assert.Empty(rig.Warnings);

        rig.Pipeline.Flush();

        Assert.Equal(["out_of_range"], rig.Warnings);
    }

    [Theory]
    [InlineData("none", true)]
    [InlineData("tf", false)]
    public void A_world_that_moves_is_warned_of(string egoMotion, bool isWarned)
    {
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, 5), Sensors = [Lidar.Spinning(24, 600)] };
        for (var i = 0; i < 12; i++)
        {
            scene.Add(Shapes.Wall(1.2), Trajectory.Still((3 * i) - 5, i % 2 == 0 ? 6 : -6, Math.PI / 2));
        }

        var rig = new Rig($"ego_motion:={egoMotion}").Play(new Drive(scene, 4).Messages(4));

        Assert.Equal(isWarned ? ["world_moves"] : [], rig.Warnings);
    }

    [Fact]
    public void Traffic_that_fills_the_view_is_not_the_world()
    {
        var scene = new Scene { Sensors = [Lidar.Spinning(24, 600)] };
        for (var i = 0; i < 8; i++)
        {
            scene.Add(Shapes.Car(), Trajectory.Moving((8 * (i / 2)) - 24, i % 2 == 0 ? 5 : -5, 0, 6));
        }

        var rig = new Rig().Play(new Drive(scene, 4).Messages(4));

        Assert.InRange(rig.Pipeline.Tracker.Objects.Count(tracked => !tracked.IsStationary), 6, 8);
        Assert.Empty(rig.Warnings);
    }

    private static IEnumerable<DriveMessage> Clouds(double seconds, Func<PointBuffer, int, (float, float, float)> place) =>
        Drive.Street.LidarScans(seconds).Select(scan => Drive.Cloud(scan with { Points = Rig.Copy(scan.Points, i => place(scan.Points, i)) }));
}
