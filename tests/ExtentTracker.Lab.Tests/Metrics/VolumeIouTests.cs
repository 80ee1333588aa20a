using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Metrics;

namespace ExtentTracker.Lab.Tests.Metrics;

public sealed class VolumeIouTests
{
    private const double Tolerance = 0.003;

    private static readonly Pose FarAway = new(new Vec3(500_000, 5_400_000, 300), Quat.FromRotationVector(new Vec3(0.3, -1, 2)));

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(1, 0, 1.0 / 3)]
    [InlineData(3, 0, 0)]
    [InlineData(0, Math.PI / 4, 0.70711)]
    public void Two_cubes_overlap_as_worked_out_on_paper(double shift, double yaw, double expected)
    {
        var cube = Box(2, 2, 2);

        Assert.Equal(expected, VolumeIou.Of(cube, FarAway, cube, FarAway * new Pose(new Vec3(shift, 0, 0), Quat.FromYaw(yaw))), Tolerance);
    }

    [Fact]
    public void An_ellipsoid_fills_a_sixth_of_pi_of_its_box() => Assert.Equal(
        Math.PI / 6, VolumeIou.Of(p => (p with { X = p.X / 4 }).LengthSquared < 1, new Vec3(8, 2, 2), FarAway, Box(8, 2, 2), FarAway), Tolerance);

    [Fact]
    public void The_notch_of_a_concave_mesh_is_outside_it()
    {
        var ell = new Mesh();
        ell.AddPrism([new(0, 0), new(0, 1), new(-1, 1), new(-1, -1), new(1, -1), new(1, 0)], -1, 1);

        Assert.Equal(0.75, VolumeIou.Of(ell, FarAway, Box(2, 2, 2), FarAway), Tolerance);
    }

    [Fact]
    public void An_empty_mesh_overlaps_nothing() => Assert.Equal(0, VolumeIou.Of(Box(2, 2, 2), FarAway, new Mesh(), FarAway));

    private static Mesh Box(double length, double width, double height)
    {
        var mesh = new Mesh();
        mesh.AddBox(new Vec3(length, width, height));
        return mesh;
    }
}
