using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Models.Contract;

public sealed class MotionContractTests : ModelContract
{
    [Theory, MemberData(nameof(Models))]
    public void Starts_from_a_cluster_with_its_box_and_velocity(string name)
    {
        var subject = new Subject();
        var body = subject.Track(ModelKind.Named(name), 0, subject.Known);

        AssertSound(body, "at the start");
        AtMost(0.25, CentreError(body, subject, 0), "centre error");
        AtMost(0.1, VelocityError(body, subject, 0), "velocity error");
        AtMost(0.05, AxisError(body, subject.Heading), "yaw error");
        AtMost(0.15, SizeError(body.Estimate.Size, subject.Size), "relative size error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Takes_over_from_every_model_with_exactly_its_kinematic_state_and_box(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject());
        foreach (var source in ModelKind.All)
        {
            var body = subject.Track(source, 12);
            var (before, kinematics) = (body.Estimate, KinematicsOf(body.Kinematics));
            body.Switch(kind);

            Assert.Equal(kinematics, KinematicsOf(body.Kinematics));
            Assert.True(before == body.Estimate, $"the estimate changed from {source}");
            for (var scan = 13; scan <= 18; scan++)
            {
                subject.Follow(body, scan, scan);
                AtMost(1, VelocityError(body, subject, scan), $"velocity error {scan - 12} scans after {source}");
            }
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Follows_a_mover_seen_from_one_side(string name)
    {
        Subject[] subjects =
        [
            new(),
            new() { Heading = 0.2 + Math.PI, Speed = -8 },
            new() { YawRate = 0.15 },
            new() { From = new(12, 0), Heading = 0, Speed = 5 },
            new() { From = new(6, -3), Heading = 1.2, Speed = 1.4, Size = new(0.6, 0.5, 1.75) },
        ];
        foreach (var (index, subject) in subjects.Index())
        {
            var body = subject.Track(ModelKind.Named(name), 30);

            AtMost(0.6, VelocityError(body, subject, 30), $"velocity error on subject {index}");
            AtMost(0.4, CentreError(body, subject, 30), $"centre error on subject {index}");
            AtMost(0.3, Math.Abs(body.Estimate.Size.X - subject.Size.X) / Math.Max(subject.Size.X, 1), $"relative length error on subject {index}");
            AtMost(subject.Size.X > 1 ? 0.1 : 0.5, AxisError(body, subject.YawAt(3)), $"yaw error on subject {index}");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Finds_a_movers_velocity_within_five_scans(string name)
    {
        var subject = new Subject();
        AtMost(1.5, VelocityError(subject.Track(ModelKind.Named(name), 5), subject, 5), "velocity error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Follows_bare_points(string name)
    {
        foreach (var coverage in new[] { Coverage.Facing, Coverage.Surrounding })
        {
            var subject = new Subject { From = new(12, 6), Heading = 0, Speed = 5, HasEnds = false, Coverage = coverage };
            var body = subject.Track(ModelKind.Named(name), 30);

            AtMost(1, VelocityError(body, subject, 30), $"velocity error with {coverage} points");
            AtMost(coverage == Coverage.Facing ? 2.5 : 0.6, CentreError(body, subject, 30), $"centre error with {coverage} points");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Follows_a_few_radar_returns_without_losing_its_size(string name)
    {
        var subject = new Subject { From = new(40, 6), Heading = 0, Coverage = Coverage.Scattered };
        var body = subject.Track(ModelKind.Named(name), 40);

        AtMost(1.5, VelocityError(body, subject, 40), "velocity error");
        AtMost(1.2, CentreError(body, subject, 40), "centre error");
        AtMost(0.4, SizeError(body.Estimate.Size, subject.Size), "relative size error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Takes_each_point_at_its_own_time(string name)
    {
        // Every other sweep reaches the car 80 ms late, when it is 2.4 m further on.
        var subject = new Subject { From = new(15, 6), Heading = 0, Speed = 30, Delay = scan => scan % 2 * 0.08 };
        foreach (var hasEnds in new[] { true, false })
        {
            var (late, prompt) = (subject with { HasEnds = hasEnds }, subject with { HasEnds = hasEnds, Delay = _ => 0 });
            var (body, reference) = (late.Track(ModelKind.Named(name), 11, late.Known), prompt.Track(ModelKind.Named(name), 11, late.Known));

            AtMost(0.4, (body.Estimate.Centre - reference.Estimate.Centre).Length, $"effect on the centre (ends: {hasEnds})");
            AtMost(0.7, (body.Estimate.Velocity - reference.Estimate.Velocity).Length, $"effect on the velocity (ends: {hasEnds})");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Doppler_gives_the_speed_along_the_line_of_sight(string name)
    {
        var subject = new Subject { From = new(20, 0), Heading = 0 };
        var body = subject.Track(ModelKind.Named(name), 0);
        body.Predict(0.01, subject.Gait);
        body.Update(Doppler(new RangeRate(subject.CentreAt(0) - new Vec3(2.2, 0, 0), new(1, 0, 0), 8, 0.01)));

        AtMost(0.3, VelocityError(body, subject, 0), "velocity error");
        AtMost(0.5, body.Estimate.VelocityCovariance.Xx, "velocity variance along the line of sight");
    }

    [Theory, MemberData(nameof(Models))]
    public void Zero_range_rates_at_the_centre_stop_it(string name)
    {
        var subject = new Subject { Speed = 0.5 };
        var body = subject.Track(ModelKind.Named(name), 0, subject.Known);
        body.Predict(Subject.Period, subject.Gait);
        body.Update(Doppler(new(body.Estimate.Centre, new(1, 0, 0), 0, 1e-4), new(body.Estimate.Centre, new(0, 1, 0), 0, 1e-4)));

        AssertSound(body, "once stopped");
        AtMost(0.1, body.Estimate.Velocity.Xy.Length, "speed");
    }

    [Theory, MemberData(nameof(Models))]
    public void A_longer_box_is_not_taken_for_motion(string name)
    {
        // A parked car, seen from behind, turns out to be 1.4 m longer than was thought.
        var (kind, subject) = (ModelKind.Named(name), new Subject { From = new(15, 0), Heading = 0, Speed = 0, Size = new(3, 1.8, 1.5) });
        var longer = subject with { From = new(15.7, 0), Size = new(4.4, 1.8, 1.5) };
        var body = subject.Track(kind, 15);
        for (var scan = 16; scan <= 22; scan++)
        {
            longer.Follow(body, scan, scan);
            AtMost(0.6, body.Estimate.Velocity.Xy.Length, $"speed in scan {scan}");
        }

        AtMost(0.1, SizeError(body.Estimate.Size, longer.Size), "relative size error");
        AtMost(0.25, CentreError(body, longer, 22), "centre error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Coasts_with_growing_uncertainty(string name)
    {
        var subject = new Subject();
        var body = subject.Track(ModelKind.Named(name), 20);
        var before = body.Estimate;
        for (var scan = 0; scan < 10; scan++)
        {
            body.Predict(Subject.Period, subject.Gait);
        }

        AtMost(1, (body.Estimate.Centre - before.Centre - before.Velocity).Length, "distance from the straight line");
        AtMost(body.Estimate.PositionCovariance.Trace, before.PositionCovariance.Trace + 0.1, "position variance before coasting, plus 0.1,");
        AtMost(0.1, SizeError(body.Estimate.Size, before.Size), "relative change of size");
    }

    [Theory, MemberData(nameof(Models))]
    public void Innovation_is_small_as_predicted_and_large_after_a_swerve(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject());
        var body = subject.Track(kind, 10);

        Assert.InRange(subject.Follow(body, 11, 30), 0.01, 2.5);
        Assert.InRange((subject with { From = subject.From + new Vec2(0.6, -0.6) }).Follow(body, 31, 31), 4, double.MaxValue);
    }

    private static View Doppler(params RangeRate[] rates) => new Sighting([], default, 0.2, Coverage.Scattered) { RangeRates = rates }.View;

    private static double[] KinematicsOf(Kinematics kinematics) =>
    [
        .. kinematics.State.Mean[..Kinematics.Size],
        .. from i in Enumerable.Range(0, Kinematics.Size) from j in Enumerable.Range(0, Kinematics.Size) select kinematics.State.Covariance(i, j),
    ];
}
