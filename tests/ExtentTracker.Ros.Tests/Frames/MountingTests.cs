using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Ros.Tests.Frames;

public class MountingTests
{
    private static readonly Drive Yard = new(WithWalker(Town.With(Still(0, 0), Lidar.Spinning(32, 600, -25, 5) with { Mount = Sensor.At(0, 0, 3), IsInstant = true })), 2);
    private static readonly Quat Pitched = Quat.FromRotationVector(new(0, 0.4, 0));

    [Fact]
    public void A_fixed_level_sensor_gives_the_objects_that_it_gives_without_ego_motion()
    {
        var (matched, fixedOne) = (new Rig("ego_motion:=lidar").Play(Yard.LidarClouds()), new Rig("ego_motion:=none").Play(Yard.LidarClouds()));

        Assert.Empty(matched.Warnings);
        Assert.NotEmpty(matched.Pipeline.Tracker.Objects);
        Assert.Equal(fixedOne.Pipeline.Tracker.Objects.Select(item => item.Pose), matched.Pipeline.Tracker.Objects.Select(item => item.Pose));
    }

    [Theory]
    [InlineData(0, 0.4, "lidar")]
    [InlineData(-0.3, 0.2, "lidar")]
    [InlineData(Math.PI, 0, "lidar")]
    [InlineData(0, 0.3, "camera_optical_frame")]
    public void Up_and_the_height_are_found_from_the_ground(double roll, double pitch, string frame)
    {
        var optical = frame == "lidar" ? Quat.Identity : new Quat(-0.5, 0.5, -0.5, 0.5);
        var turn = Quat.FromRotationVector(new(0, pitch, 0)) * Quat.FromRotationVector(new(roll, 0, 0)) * optical;

        var rig = new Rig("ego_motion:=lidar").Play(Clouds(turn, frame));

        AssertWalkerOnTheGround(rig);
        Assert.Equal(["found_mounting"], rig.Warnings);
        Assert.Matches(@"(2\.9\d|3\.0\d) m above it", rig.Log[0]);
    }

    [Fact]
    public void A_parameter_gives_the_mounting_over_the_one_in_tf()
    {
        var rig = new Rig("ego_motion:=none", "lidar.mounting:=['0 0 3 0 0.4 0']").Play(Yard.Mounts, Clouds(Pitched), Drive.Delayed(Yard.Mounts, 1));

        AssertWalkerOnTheGround(rig);
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData("0 0 3")]
    [InlineData("0 0 3 0 NaN 0")]
    [InlineData("0,0,3,0,0,0")]
    public void A_mounting_that_is_not_six_numbers_is_refused_by_name(string text) =>
        Assert.Contains("lidar.mounting", Assert.Throws<InputException>(() => new Rig($"lidar.mounting:=['{text}']")).Message);

    [Fact]
    public void A_mounting_in_tf_that_the_ground_contradicts_is_warned_of() => Assert.Contains("tilted_ground", new Rig().Play(Yard.Tf(), Clouds(Pitched)).Warnings);

    private static Scene WithWalker(Scene scene)
    {
        scene.Add(Shapes.Walker(), Moving(12, -1, Math.PI / 2, 1.3));
        return scene;
    }

    private static IEnumerable<DriveMessage> Clouds(Quat turn, string frame = null) => Yard.LidarScans().Select(scan => Drive.Cloud(scan.Turned(turn), frame: frame));

    private static void AssertWalkerOnTheGround(Rig rig)
    {
        var walker = Assert.Single(rig.Pipeline.Tracker.Objects, item => !item.IsStationary);
        Assert.Equal(0, walker.Pose.Position.Z - walker.Size.Z / 2, 0.2);
        Assert.Equal(12.1, walker.Pose.Position.Xy.Length, 0.4);
        Assert.Equal(1.3, walker.Velocity.Length, 0.3);
    }
}
