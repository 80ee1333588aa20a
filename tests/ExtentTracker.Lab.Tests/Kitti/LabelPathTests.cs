using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Kitti;

namespace ExtentTracker.Lab.Tests.Kitti;

public class LabelPathTests
{
    [Fact]
    public void A_parked_car_stands_still_while_the_gps_pose_slips_by_most_of_a_metre() =>
        Assert.All(Speeds("car", _ => 0, slip: time => 0.7 * Math.Clamp(time - 2, 0, 1)), speed => Assert.Equal(0, speed));

    [Theory]
    [InlineData("car", 0.6)]
    [InlineData("pedestrian", 0.35)]
    public void What_creeps_along_keeps_its_speed(string name, double speed) =>
        Assert.All(Speeds(name, time => speed * time), found => Assert.Equal(speed, found, 1e-6));

    [Fact]
    public void A_car_that_pulls_away_at_the_last_moment_stands_and_then_moves()
    {
        var speeds = Speeds("car", time => Math.Pow(Math.Max(time - 4.6, 0), 2));

        Assert.Equal(0, speeds[30]);
        Assert.Equal(1.4, speeds[53], 0.01);
    }

    /// <summary>Over six seconds, in which the ego passes at 10 m/s and believes itself further on by the slip.</summary>
    private static double[] Speeds(string name, Func<double, double> travel, Func<double, double> slip = null)
    {
        static Pose At(double x) => new(new(x, 0, 0), Quat.Identity);
        var frames = Enumerable.Range(0, 60).Select(k => new KittiFrame(k, k * 100_000_000L, At(k + (slip?.Invoke(k / 10.0) ?? 0)), "")).ToList();
        var path = new LabelPath(new Tracklet(name, new(4.4, 1.8, 1.5), 0, [.. frames.Select(frame => At(70 + travel(frame.Number / 10.0) - frame.Number))]), frames);
        return [.. frames.Select(frame => path.VelocityAt(frame.Stamp).Length)];
    }
}
