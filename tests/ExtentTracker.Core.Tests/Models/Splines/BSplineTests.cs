using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Tests.Models.Contract;
using ExtentTracker.Core.Tests.Motion;
using ExtentTracker.Core.Tests.References;

namespace ExtentTracker.Core.Tests.Models.Splines;

public sealed class BSplineTests
{
    private static readonly ProfileBasis Basis = ProfileBasis.Of(new());

    private readonly GaussianState _state = new(ExtrudedProfile.StateSize(Basis));
    private readonly RollingMotion _motion;
    private readonly ExtrudedProfile _profile;

    public BSplineTests()
    {
        (_motion, _profile) = (new(_state, 1, 0.2), new(_state, Basis));
        _motion.Start(new Subject { YawRate = 0.3 }.Known);
        _state.Reset(ExtrudedProfile.Z, 0.75, 0.01);
        _profile.Start(new(4.4, 1.8, 1.5), new(0.1, 0.1));
    }

    public static TheoryData<int, int> Curves => new() { { 4, 1 }, { 4, 5 }, { 5, 3 }, { 10, 2 }, { 10, 3 }, { 15, 3 }, { 32, 5 } };

    [Theory, MemberData(nameof(Curves))]
    public void The_basis_is_that_of_the_recursive_definition(int controls, int degree)
    {
        var basis = ProfileBasis.Of(new() { ControlPoints = controls, Degree = degree });
        foreach (var place in Enumerable.Range(0, basis.Last + 1))
        {
            var (weights, tau) = (basis[place].ToArray().ToDictionary(), (controls - basis.Degree) * (double)place / basis.Last);
            Assert.All(Enumerable.Range(0, controls), i => Assert.Equal(PlainBSpline.Basis(i, basis.Degree, tau, controls, basis.Degree), weights.GetValueOrDefault(i), 1e-9));
        }
    }

    [Theory, MemberData(nameof(Curves))]
    public void No_points_make_the_profile_cross_itself_or_lift_one_end(int controls, int degree)
    {
        var (random, subject) = (new Random(controls), new Subject { Speed = 0 });
        var model = new BSplineModel(new TrackerOptions { BSpline = new() { ControlPoints = controls, Degree = degree } });
        model.Start(subject.Known, subject.See(0, 50).Observation);
        for (var scan = 1; scan <= 150; scan++)
        {
            var sighting = (subject with { HasBox = scan % 50 < 25, Coverage = (Coverage)random.Next(2) }).See(scan, random.Next(60));
            var scattered = Array.ConvertAll(sighting.Points, p => new SurfacePoint(p.Position + new Vec3(random.NextDouble(), 0, random.NextDouble()) * (scan % 7 - 3)));
            model.Predict(0.1);
            model.Update((sighting with { Points = scattered }).Observation);

            Assert.Null(Outlines.Crossing(model.Profile));
            Assert.True(Outlines.Area(model.Profile) > 0);
            Assert.Equal(model.Profile[0].Y, model.Profile[^4].Y, 1e-9);
        }
    }

    [Fact, Trait("Kind", "Kernel")]
    public void The_profile_update_agrees_with_its_plain_stacked_form()
    {
        var random = new Random(3);
        var points = Enumerable.Range(0, 101).Select(_ =>
        {
            var s = random.Next(Basis.Count);
            var on = _profile.Curve[s] + (_profile.Curve[Basis.Next(s)] - _profile.Curve[s]) * random.NextDouble() + Vec2.FromAngle(Math.Tau * random.NextDouble()) * 0.03;
            return Place(new(on.X, random.NextDouble() - 0.5, on.Y));
        }).ToArray();
        var plain = new PlainBSpline(_state, Basis);
        plain.MeasureProfile(points, 0.1 * 0.1 + 0.02 * 0.02);
        plain.Correct();

        new ProfileMeasurement(_state, _profile, 0.1).Update(Body(points));

        Assert.All(Enumerable.Range(0, _state.Size), i => Assert.Equal(plain.Mean[i], _state[i], 1e-5));
        Assert.All(plain.Covariance.EnumerateIndexed(), c => Assert.Equal(c.Item3, _state.Covariance(c.Item1, c.Item2), 1e-5));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(23)]
    [InlineData(29)]
    public void The_extrusions_jacobian_matches_finite_differences(int segment)
    {
        var on = (_profile.Curve[segment] * 2 + _profile.Curve[segment + 1]) / 3;
        var measurement = new ProfileMeasurement(_state, _profile, 0.1);

        AssertRow(Place(new(on.X, 0.4, on.Y), 0.05), (points, row) => measurement.Linearise(Body(points), 0, segment, row));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_caps_jacobian_matches_finite_differences(double y)
    {
        var measurement = new FootprintMeasurement(_state, _profile, 0.1);

        AssertRow(Place(new(1.3, 0.7, 0.2), -0.05), (points, row) => measurement.Linearise(Body(points), 0, new(0, y), row));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_ends_jacobian_matches_finite_differences(double x)
    {
        // The first profile has upright ends, on which no one place is the farthest.
        _state[ExtrudedProfile.FirstControl + 2] += 0.3;
        _state[_state.Size - 4] -= 0.3;
        var measurement = new FootprintMeasurement(_state, _profile, 0.1);

        AssertRow(Place(new(2.1 * x, 0.7, 0.2), 0.05), (points, row) => measurement.Linearise(Body(points), 0, new(x, 0), row));
    }

    [Fact]
    public void Bare_points_correct_a_wrong_width_and_length()
    {
        var subject = new Subject { HasBox = false, Coverage = Coverage.Surrounding };

        var size = subject.Track(ModelKind.Named("bspline"), 40, subject.Known with { Size = new(3.4, 2.4, 1.5), SizeVariance = new(1, 0.25) }).Estimate.Size;

        Assert.Equal(1.8, size.Y, 0.08);
        Assert.Equal(4.4, size.X, 0.15);
    }

    [Fact]
    public void Seats_seen_through_the_rear_window_do_not_dent_the_unseen_front()
    {
        var subject = new Subject { From = new(12, 0), Heading = 0, Speed = 0 };
        var model = subject.Track(ModelKind.Named("bspline"), 0, subject.Known);
        for (var scan = 1; scan <= 40; scan++)
        {
            var sighting = subject.See(scan, 60);
            model.Predict(0.1);
            model.Update((sighting with { Points = [.. sighting.Points, .. Enumerable.Range(0, 5).Select(i => new SurfacePoint(new(13.7, 0.3, 0.6 + 0.1 * i)))] }).Observation);
        }

        Assert.True(model.Score(new(14, 0, 0.8), 0.02) < 0);
    }

    private void AssertRow(SurfacePoint point, Func<SurfacePoint[], double[], double> residual)
    {
        var row = new double[_state.Size];
        _profile.Refresh();
        residual([point], row);

        // Points are held as floats, which sets the step and the tolerance.
        FiniteDifferences.AssertGradient(row, _state.Mean.ToArray(), Negated, step: 1e-3, tolerance: 5e-4);

        double Negated(double[] x)
        {
            x.CopyTo(_state.Mean);
            _profile.Refresh();
            return -residual([point], new double[x.Length]);
        }
    }

    private SurfacePoint Place(Vec3 local, double time = 0) => new(
        (_motion.Position + _motion.Velocity * time + local.Xy.OutOf(Vec2.FromAngle(_state[RollingMotion.Yaw] + _state[RollingMotion.YawRate] * time))).WithZ(local.Z + 0.75),
        time);

    private BodyPoints Body(SurfacePoint[] points) =>
        new(new Sighting(points, default, 0.02, Coverage.Surrounding, null).Observation, _motion.Frame, _state[ExtrudedProfile.Z], new float[BodyPoints.Room]);
}
