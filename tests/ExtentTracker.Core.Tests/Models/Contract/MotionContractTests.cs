using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tests.Models.Contract;

public sealed class MotionContractTests : ModelContract
{
    [Theory, MemberData(nameof(Models))]
    public void Starts_from_a_cluster_with_its_box_and_velocity(string name)
    {
        var subject = new Subject();
        var model = subject.Track(ModelKind.Named(name), 0, subject.Known);

        AssertSound(model, "at the start");
        AtMost(0.25, CentreError(model, subject, 0), "centre error");
        AtMost(0.1, VelocityError(model, subject, 0), "velocity error");
        AtMost(0.05, AxisError(model, subject.Heading), "yaw error");
        AtMost(0.15, SizeError(model.Estimate.Size, subject.Size), "relative size error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Takes_over_from_every_model_keeping_velocity_and_size(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject());
        foreach (var source in ModelKind.All)
        {
            var before = subject.Track(source, 12).Estimate;
            var model = kind.Create(new TrackerOptions());
            model.Start(before, subject.See(12, kind.Points).Observation);

            AtMost(0.3, (model.Estimate.Velocity - before.Velocity).Xy.Length, $"change of velocity from {source}");
            AtMost(0.3, (model.Estimate.Centre - before.Centre).Length, $"change of centre from {source}");
            AtMost(0.15, SizeError(model.Estimate.Size, before.Size), $"relative change of size from {source}");
            for (var scan = 13; scan <= 18; scan++)
            {
                subject.Follow(model, kind, scan, scan);
                AtMost(1, VelocityError(model, subject, scan), $"velocity error {scan - 12} scans after {source}");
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
            var model = subject.Track(ModelKind.Named(name), 30);

            AtMost(0.6, VelocityError(model, subject, 30), $"velocity error on subject {index}");
            AtMost(0.4, CentreError(model, subject, 30), $"centre error on subject {index}");
            AtMost(0.3, Math.Abs(model.Estimate.Size.X - subject.Size.X) / Math.Max(subject.Size.X, 1), $"relative length error on subject {index}");
            AtMost(subject.Size.X > 1 ? 0.1 : 0.5, AxisError(model, subject.YawAt(3)), $"yaw error on subject {index}");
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
            var subject = new Subject { From = new(12, 6), Heading = 0, Speed = 5, HasBox = false, Coverage = coverage };
            var model = subject.Track(ModelKind.Named(name), 30);

            AtMost(1, VelocityError(model, subject, 30), $"velocity error with {coverage} points");
            AtMost(coverage == Coverage.Facing ? 2.5 : 0.6, CentreError(model, subject, 30), $"centre error with {coverage} points");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Follows_a_few_radar_returns_without_losing_its_size(string name)
    {
        var subject = new Subject { From = new(40, 6), Heading = 0, Coverage = Coverage.Scattered };
        var model = subject.Track(ModelKind.Named(name), 40);

        AtMost(1.5, VelocityError(model, subject, 40), "velocity error");
        AtMost(1.2, CentreError(model, subject, 40), "centre error");
        AtMost(0.4, SizeError(model.Estimate.Size, subject.Size), "relative size error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Takes_each_point_at_its_own_time(string name)
    {
        // Every other sweep reaches the car 80 ms late, when it is 2.4 m further on.
        var subject = new Subject { From = new(15, 6), Heading = 0, Speed = 30, Delay = scan => scan % 2 * 0.08 };
        foreach (var hasBox in new[] { true, false })
        {
            var (late, prompt) = (subject with { HasBox = hasBox }, subject with { HasBox = hasBox, Delay = _ => 0 });
            var (model, reference) = (late.Track(ModelKind.Named(name), 11, late.Known), prompt.Track(ModelKind.Named(name), 11, late.Known));

            AtMost(0.4, (model.Estimate.Centre - reference.Estimate.Centre).Length, $"effect on the centre (box: {hasBox})");
            AtMost(0.7, (model.Estimate.Velocity - reference.Estimate.Velocity).Length, $"effect on the velocity (box: {hasBox})");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Doppler_gives_the_speed_along_the_line_of_sight(string name)
    {
        var subject = new Subject { From = new(20, 0), Heading = 0 };
        var model = subject.Track(ModelKind.Named(name), 0);
        model.Predict(0.01);
        model.Update(new RangeRate(subject.CentreAt(0) - new Vec3(2.2, 0, 0), new(1, 0, 0), 8, 0.01));

        AtMost(0.3, VelocityError(model, subject, 0), "velocity error");
        AtMost(0.5, model.Estimate.VelocityCovariance.Xx, "velocity variance along the line of sight");
    }

    [Theory, MemberData(nameof(Models))]
    public void Zero_range_rates_at_the_centre_stop_it(string name)
    {
        var subject = new Subject { Speed = 0.5 };
        var model = subject.Track(ModelKind.Named(name), 0, subject.Known);
        model.Predict(Subject.Period);
        model.Update(new RangeRate(model.Estimate.Centre, new(1, 0, 0), 0, 1e-4));
        model.Update(new RangeRate(model.Estimate.Centre, new(0, 1, 0), 0, 1e-4));

        AssertSound(model, "once stopped");
        AtMost(0.1, model.Estimate.Velocity.Xy.Length, "speed");
    }

    [Theory, MemberData(nameof(Models))]
    public void A_revised_size_is_not_taken_for_motion(string name)
    {
        // A parked car, seen from behind, turns out to be 1.4 m longer than was thought.
        var (kind, subject) = (ModelKind.Named(name), new Subject { From = new(15, 0), Heading = 0, Speed = 0, Size = new(3, 1.8, 1.5) });
        var longer = subject with { From = new(15.7, 0), Size = new(4.4, 1.8, 1.5) };
        var model = subject.Track(kind, 15);
        for (var scan = 16; scan <= 22; scan++)
        {
            var sighting = longer.See(scan, kind.Points);
            model.Predict(Subject.Period);
            model.Update((sighting with { Box = sighting.Box.Value with { Shift = new(scan == 16 ? 0.7 : 0, 0) } }).Observation);

            AtMost(0.6, model.Estimate.Velocity.Xy.Length, $"speed in scan {scan}");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Coasts_with_growing_uncertainty(string name)
    {
        var subject = new Subject();
        var model = subject.Track(ModelKind.Named(name), 20);
        var before = model.Estimate;
        for (var scan = 0; scan < 10; scan++)
        {
            model.Predict(Subject.Period);
        }

        AtMost(1, (model.Estimate.Centre - before.Centre - before.Velocity).Length, "distance from the straight line");
        AtMost(model.Estimate.PositionCovariance.Trace, before.PositionCovariance.Trace + 0.1, "position variance before coasting, plus 0.1,");
        AtMost(0.1, SizeError(model.Estimate.Size, before.Size), "relative change of size");
    }

    [Theory, MemberData(nameof(Models))]
    public void Innovation_is_small_as_predicted_and_large_after_a_swerve(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject());
        var model = subject.Track(kind, 10);

        Assert.InRange(subject.Follow(model, kind, 11, 30), 0.01, 2.5);
        Assert.InRange((subject with { From = subject.From + new Vec2(0.6, -0.6) }).Follow(model, kind, 31, 31), 4, double.MaxValue);
    }
}
