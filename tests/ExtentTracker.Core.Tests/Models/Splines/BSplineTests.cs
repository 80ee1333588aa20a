using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Tests.Motion;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Core.Views;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Core.Tests.Models.Splines;

public sealed class BSplineTests
{
    private static readonly ProfileBasis Basis = ProfileBasis.Of(new());

    /// <summary>A standing car, with its back 10 m ahead of a sensor at the origin.</summary>
    private static readonly Estimate Parked = new()
    {
        Centre = new(12.2, 0, 0.75),
        Orientation = Quat.Identity,
        Size = new(4.4, 1.8, 1.5),
        PositionCovariance = Sym2.Isotropic(0.04),
        VelocityCovariance = Sym2.Isotropic(0.25),
        YawVariance = 0.01,
        YawRateVariance = 0.1,
        SizeVariance = new(0.09, 0.04),
    };

    private readonly GaussianState _state = new(ExtrudedProfile.StateSize(Basis));
    private readonly Kinematics _motion = new();
    private readonly ExtrudedProfile _profile;

    public BSplineTests()
    {
        _motion.Start(Parked with { Orientation = Quat.FromYaw(0.2), Velocity = new(8, 1, 0), YawRate = 0.3 }, MotionNoise.Of(new()));
        _motion.MoveInto(_state);
        _profile = new(_state, Basis);
        _profile.Start(new(new(0.4, 0.1, 0.75), Parked.Size) { SizeVariance = new(0.1, 0.1) });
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
        var (random, body) = (new Random(controls), Started(Parked, new() { ControlPoints = controls, Degree = degree }));
        var model = (BSplineModel)body.Model;
        for (var scan = 1; scan <= 150; scan++)
        {
            var points = OnFaces(random, 1 + random.Next(60)).Select(p => p + new Vec3(random.NextDouble(), 0, random.NextDouble()) * (scan % 7 - 3));
            Show(body, points, (Coverage)random.Next(3));
            if (scan % 25 == 0)
            {
                body.Switch(null, remembers: true);
                body.Switch(ModelKind.Named("bspline"));
            }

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

        var residuals = new Residuals(_state, new double[Residuals.Room(_state, Basis.Count)]);
        new ProfileMeasurement(_profile, 0.1).AddTo(ref residuals, InFrame(points));
        residuals.Apply(InFrame(points));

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
        var measurement = new ProfileMeasurement(_profile, 0.1);

        AssertRow(Place(new(on.X, 0.4, on.Y), 0.05), (points, row) => measurement.Linearise(_motion.Frame, InFrame(points)[0], segment, row));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_caps_jacobian_matches_finite_differences(double y)
    {
        var measurement = new FootprintMeasurement(_state, _profile, 0.1);

        AssertRow(Place(new(1.3, 0.7, 0.2), -0.05), (points, row) => measurement.Linearise(_motion.Frame, InFrame(points)[0], new(0, y), row));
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

        AssertRow(Place(new(2.1 * x, 0.7, 0.2), 0.05), (points, row) => measurement.Linearise(_motion.Frame, InFrame(points)[0], new(x, 0), row));
    }

    [Fact]
    public void Bare_points_correct_a_wrong_width_and_length()
    {
        var (random, body) = (new Random(1), Started(Parked with { Size = new(3.4, 2.4, 1.5), SizeVariance = new(1, 0.25) }, new()));
        for (var scan = 1; scan <= 40; scan++)
        {
            Show(body, OnFaces(random, BodyPoints.Capacity), Coverage.Surrounding);
        }

        var size = body.Estimate.Size;
        Assert.Equal(1.8, size.Y, 0.08);
        Assert.Equal(4.4, size.X, 0.15);
    }

    [Fact]
    public void Seats_seen_through_the_rear_window_do_not_dent_the_unseen_front()
    {
        var (random, body) = (new Random(1), Started(Parked, new()));
        for (var scan = 1; scan <= 40; scan++)
        {
            var back = OnFaces(random, 60).Select(p => p with { X = 10 });
            Show(body, [.. back, .. Enumerable.Range(0, 5).Select(i => new Vec3(13.9, 0.3, 0.6 + 0.1 * i))], Coverage.Facing);
        }

        Assert.True(body.Score(new(new(14.2, 0, 0.8)), 0.02) < 0);
    }

    private static Body Started(Estimate from, BSplineOptions options)
    {
        var body = new Body(new(new() { BSpline = options }));
        body.Switch(ModelKind.Named("bspline"));
        body.Start(from);
        return body;
    }

    private static void Show(Body body, IEnumerable<Vec3> points, Coverage coverage)
    {
        body.Predict(0.1, Gait.Rolls);
        body.Update(new() { Points = points.Select(p => new SurfacePoint(p)).ToArray(), Sensor = new(0, 0, 1.8), Noise = 0.02, Coverage = coverage });
    }

    /// <summary>Noisy points on the four upright faces of the parked car.</summary>
    private static IEnumerable<Vec3> OnFaces(Random random, int count)
    {
        double Within(double size) => size * (random.NextDouble() - 0.5);
        return Enumerable.Range(0, count).Select(i =>
        {
            var (face, noise) = (i % 2 - 0.5, Normal.Sample(random, 0, 0.02));
            return Parked.Centre + (i % 6 < 2 ? new Vec3(4.4 * face + noise, Within(1.8), Within(1.5)) : new(Within(4.4), 1.8 * face + noise, Within(1.5)));
        });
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
        (_motion.Position + _motion.Velocity * time + local.Xy.OutOf(Vec2.FromAngle(_state[Kinematics.Yaw] + _state[Kinematics.YawRate] * time))).WithZ(local.Z),
        time);

    private BodyPoints InFrame(SurfacePoint[] points) =>
        new(new View { Points = points, Sensor = default, Noise = 0.02, Coverage = Coverage.Surrounding }, _motion.Frame, new float[BodyPoints.Room]);
}
