using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.PointCloud;
using ExtentTracker.Core.Tests.Models.Contract;

namespace ExtentTracker.Core.Tests.Models.PointCloud;

public sealed class PointCloudTests
{
    [Fact]
    public void Sigma_points_of_a_small_correlated_motion_give_the_extremities_derivatives()
    {
        Vec2[] cloud = [new(-2, 1), new(-2.2, -0.9), new(2, -1)];
        var (view, origin, slopes) = (new Extremities(default, new(10, 5)), new Vec2(10, 5), new Vec3[3]);
        var (mean, _) = view.Transform(cloud, origin, default, [4e-6, 1e-6, 5e-7, 1e-6, 2e-6, -4e-7, 5e-7, -4e-7, 1e-6], slopes);

        Assert.Equal(new Vec2(7.8, 4.1).Length, mean.Z, 1e-4);
        foreach (var (i, step) in new Vec3[] { new(1e-5, 0, 0), new(0, 1e-5, 0), new(0, 0, 1e-5) }.Index())
        {
            Assert.InRange(((view.Of(cloud, origin, step) - view.Of(cloud, origin, -step)) / 2e-5 - slopes[i]).Length, 0, 1e-4);
        }
    }

    [Fact]
    public void A_car_whose_visible_side_changes_does_not_disturb_it_as_it_does_a_centroid()
    {
        static double WorstError(string name)
        {
            var subject = new Subject { From = new(-16, 4), Heading = 0, HasEnds = false, Options = new() { Measurements = Measurements.Model } };
            var body = subject.Track(ModelKind.Named(name), 0, subject.Known);
            return Enumerable.Range(1, 40).Max(scan =>
            {
                subject.Follow(body, scan, scan);
                return (body.Estimate.Velocity.Xy - subject.VelocityAt(0)).Length;
            });
        }

        Assert.InRange(WorstError("point_cloud"), 0, WorstError("random_matrix") / 2);
    }

    [Fact]
    public void Fixing_the_frame_at_another_angle_is_not_a_step()
    {
        var subject = new Subject { Speed = 0, HasEnds = false, Options = new() { Measurements = Measurements.Model } };
        var (body, twin) = (subject.Track(ModelKind.Named("point_cloud"), 5), subject.Track(ModelKind.Named("point_cloud"), 5));
        body.Turn(0.04);
        subject.Follow(body, 6, 6);
        subject.Follow(twin, 6, 6);

        Assert.Equal(twin.Estimate.YawRate, body.Estimate.YawRate, 1e-6);
        Assert.InRange((body.Kinematics.Velocity - twin.Kinematics.Velocity).Length, 0, 1e-6);
    }

    [Fact]
    public void The_outline_follows_a_dent_and_closes_an_unseen_side_with_the_box()
    {
        var (outline, size) = (new CloudOutline(), new Vec3(4, 2, 1));
        outline.Trace([.. Enumerable.Range(-20, 41).Select(i => new Vec2(0.1 * i, 0.4 + 0.03 * Math.Abs(i)))], new(default, size), planar: true);

        Assert.Equal(0.4, outline.RadiusTowards(new(0, 1), size), 0.05);
        Assert.Equal(1, outline.RadiusTowards(new(0, -1), size), 9);
    }
}
