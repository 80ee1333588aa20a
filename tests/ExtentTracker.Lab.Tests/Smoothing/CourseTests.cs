using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Smoothing;

namespace ExtentTracker.Lab.Tests.Smoothing;

public sealed class CourseTests
{
    [Theory]
    [InlineData(0, 0, 0.05)]
    [InlineData(5, 0.25, 0.35)]
    public void A_vehicle_follows_a_change_of_its_outlines_direction_only_while_it_travels(double speed, double least, double most)
    {
        var course = Course.Ending(default, 0, new() { Velocity = new(speed, 0), VelocityVariance = 1e-4f });
        for (var scan = 0; scan < 100; scan++)
        {
            var yaw = 0.03 * Math.Max(scan - 89, 0);
            course = course.Earlier(0.1).Rolled().Placed(new Vec3(-speed * (scan + 1) / 10, 0, 0), 0).Turned(yaw, Math.PI / 2, 0);
        }

        Assert.InRange(course.Yaw.Value, least, most);
    }
}
