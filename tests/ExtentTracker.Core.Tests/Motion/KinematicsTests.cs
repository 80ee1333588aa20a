using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Tests.Models.Contract;

namespace ExtentTracker.Core.Tests.Motion;

public sealed class KinematicsTests
{
    private static readonly MotionNoise Noise = MotionNoise.Of(new());

    private readonly Kinematics _kinematics = new();

    public KinematicsTests() => _kinematics.Start(new Subject { From = default, Heading = 0, YawRate = 0.5 }.Known, Noise);

    [Fact]
    public void A_box_off_the_origin_swings_with_the_turn_and_is_less_certain_sideways()
    {
        var estimate = _kinematics.Describe(new(new(2, 0, 0.5), new(4, 2, 1)));

        Assert.Equal((new Vec2(2, 0), new Vec2(8, 1)), (estimate.Centre.Xy, estimate.Velocity.Xy));
        Assert.Equal(0.04, estimate.PositionCovariance.Xx, 9);
        Assert.Equal(0.04 + 4 * 0.01, estimate.PositionCovariance.Yy, 9);
        Assert.Equal(0.25 + 4 * 0.1, estimate.VelocityCovariance.Yy, 9);
    }

    [Fact]
    public void The_range_rate_of_a_point_on_a_turning_body_is_no_surprise() =>
        Assert.Equal(0, _kinematics.Update(new RangeRate(new(2, 1, 0), new(0.6, 0.8, 0), 0.6 * (8 - 0.5) + 0.8 * 1, 1e-4)), 9);

    [Fact]
    public void Doppler_says_nothing_across_the_line_of_sight()
    {
        _kinematics.Update(new RangeRate(default, new(1, 0, 0), 9, 0.25));

        Assert.Equal(8.5, _kinematics.Velocity.X, 9);
        Assert.Equal((0, 0.25), (_kinematics.Velocity.Y, _kinematics.VelocityCovariance.Yy));
    }

    [Fact]
    public void Wheels_turn_the_axis_to_the_direction_of_travel()
    {
        var heading = new Subject { Heading = 0.2 }.Known;
        _kinematics.Start(heading with { Orientation = Quat.Identity, VelocityCovariance = Sym2.Isotropic(1e-4) }, Noise);
        _kinematics.FollowWheels(0, 0.05, 0.1);

        Assert.Equal(0.2, _kinematics.Axis.Angle, 0.01);
    }

    [Fact]
    public void Moving_into_another_filter_keeps_the_state_and_clears_the_rest()
    {
        var (filter, box) = (new GaussianState(Kinematics.Size + 1), new Box(new(1, 0.3, 0), new(4, 2, 1)));
        filter.Reset(Kinematics.Size, 5, 5);
        _kinematics.Predict(0.1, Gait.Rolls, Noise);
        var before = _kinematics.Describe(box);
        _kinematics.MoveInto(filter);

        Assert.True(before == _kinematics.Describe(box));
        Assert.Equal((0, 0), (filter[Kinematics.Size], filter.Covariance(Kinematics.Size, Kinematics.Size)));
    }

    [Fact]
    public void A_frames_row_is_minus_the_jacobian_of_a_points_place_on_the_body()
    {
        const double Time = 0.07;
        double[] at = [1, 2, 7, -3, 0.4, 0.6], row = new double[Kinematics.PoseSize];
        Vec2 point = new(3, 1), normal = Vec2.FromAngle(1);
        Frame(at).FillRow(Frame(at).Local(point, Time), Time, normal, row);

        FiniteDifferences.AssertGradient(row, at, x => -Frame(x).Local(point, Time).Dot(normal));

        static BodyFrame Frame(double[] x) => new(new(x[0], x[1]), new(x[2], x[3]), Vec2.FromAngle(x[4]), x[5]);
    }
}
