using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Models.Gp3d;
using ExtentTracker.Core.Models.GpProjection;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Models.GaussianProcess;

/// <summary>Each analytic derivative against central differences, at a state in which nothing is zero.</summary>
[Trait("Kind", "Kernel")]
public sealed class JacobianTests
{
    private const double Step = 1e-6, Tolerance = 1e-6;

    private static readonly Box Seeded = new(new(0.3, -0.1, 0.2), new(4.4, 1.8, 1.5));
    private static readonly SurfacePoint[] Points = [new(new(2, 0.7, 0.3), 0.08), new(new(-1, 0.9, -0.6), -0.05), new(new(0.4, -1.1, 0.9)), new(new(-1.7, -0.2, 0.1), 0.1), new(new(0.9, 0.8, -0.7), 0.02)];

    [Theory]
    [InlineData("gp3d", "box", false, true)]
    [InlineData("gp3d", "ellipsoid", true, false)]
    [InlineData("gp_projection", "box", true, true)]
    [InlineData("gp_projection", "zero", false, false)]
    public void Radial_residuals_match_their_differences_in_the_state_and_in_the_return(string model, string mean, bool symmetric, bool yawOnly)
    {
        var prior = model == "gp3d"
            ? Gp3dModel.PriorOf(new() { Mean = mean, Symmetric = symmetric, YawOnly = yawOnly })
            : GpProjectionModel.PriorOf(new() { Mean = mean, Symmetric = symmetric, YawOnly = yawOnly });
        foreach (var function in prior.Functions)
        {
            MeasurementBatch Linearise(int element, double nudge, Vec3 move = default, RayHit[] found = null)
            {
                var (kinematics, frame) = Nudged(prior, element, nudge);
                for (var rate = ShapeFrame.RateX; !yawOnly && rate <= ShapeFrame.RateY; rate++)
                {
                    // The rows leave out what tumbling during a sweep does to them, which is of second order.
                    kinematics.State[rate] = rate == element ? nudge : 0;
                }

                var batch = new MeasurementBatch(new double[MeasurementBatch.Room(prior.StateSize, Points.Length)], prior.StateSize, Points.Length);
                var returns = new Returns { Points = Array.ConvertAll(Points, p => p with { Position = p.Position + move }), Kinematics = kinematics };
                RadialResiduals.Linearise(kinematics.State, frame, function, 0.8, returns, batch, found ?? new RayHit[Points.Length]);
                return batch;
            }

            var hits = new RayHit[Points.Length];
            var jacobian = Linearise(0, 0, default, hits).Jacobian;
            for (var element = 0; element < prior.StateSize; element++)
            {
                var ahead = Linearise(element, Step);
                var behind = Linearise(element, -Step);
                for (var i = 0; i < Points.Length; i++)
                {
                    Assert.Equal((behind.Innovation(i) - ahead.Innovation(i)) / (2 * Step), jacobian[element, i], Tolerance);
                }
            }

            // Return 2 has no time offset, so its normal is exact.
            var along = new Vec3(0.3, -0.5, 0.8);
            var difference = Linearise(0, 0, along * Step).Innovation(2) - Linearise(0, 0, along * -Step).Innovation(2);
            Assert.Equal(difference / (2 * Step), Quat.FromYaw(Nudged(prior, 0, 0).Kinematics.State[Kinematics.Yaw]).Rotate(hits[2].Normal).Dot(along), Tolerance);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1e-3)]
    public void A_tumbling_bodys_transition_matches_the_differences_of_its_prediction(double seconds)
    {
        const int N = ShapeFrame.TumblingSize;
        var prior = Gp3dModel.PriorOf(new() { YawOnly = false });
        var jacobian = new double[N * N];
        Nudged(prior, 0, 0).Frame.Transition(seconds, jacobian);
        foreach (var column in new[] { ShapeFrame.TiltX, ShapeFrame.TiltY, Kinematics.Yaw, ShapeFrame.RateX, ShapeFrame.RateY, Kinematics.YawRate })
        {
            // The kinematics' own step comes first, in which the yaw rate has moved the yaw.
            var expected = Column(column) + (column == Kinematics.YawRate ? Column(Kinematics.Yaw) * seconds : default);
            var turned = (Predicted(column, Step) * Predicted(column, -Step).Inverse).RotationVector / (2 * Step);
            Assert.Equal(0, (turned - expected).Length, Tolerance);
        }

        Vec3 Column(int j) => new(jacobian[ShapeFrame.TiltX * N + j], jacobian[ShapeFrame.TiltY * N + j], jacobian[Kinematics.Yaw * N + j]);

        Quat Predicted(int element, double nudge)
        {
            var (kinematics, frame) = Nudged(prior, element, nudge);
            kinematics.Predict(seconds, Gait.Flies, default);
            frame.Predict(seconds);
            return Quat.FromYaw(kinematics.State[Kinematics.Yaw]) * frame.Tilt;
        }
    }

    [Fact]
    public void The_variances_of_the_shapes_size_match_its_differences()
    {
        var prior = Gp3dModel.PriorOf(new() { Symmetric = false });
        Box Bounds(int element, double nudge, double variance)
        {
            var (kinematics, frame) = Nudged(prior, element, nudge);
            kinematics.State.SetCovariance(element, element, variance);
            var surface = new GpSurface(prior, kinematics.State, frame);
            surface.Sample();
            return surface.Bounds();
        }

        foreach (var element in new[] { 10, 11, 12, 19, 20, 50 })
        {
            var size = (Bounds(element, Step, 0).Size - Bounds(element, -Step, 0).Size) / (2 * Step);
            var variance = Bounds(element, 0, 1).SizeVariance - Bounds(element, 0, 0).SizeVariance;
            Assert.Equal(size.X * size.X, variance.X, Tolerance);
            Assert.Equal(size.Y * size.Y, variance.Y, Tolerance);
        }
    }

    private static (Kinematics Kinematics, ShapeFrame Frame) Nudged(ShapePrior prior, int element, double nudge)
    {
        var (kinematics, state, random) = (new Kinematics(), new GaussianState(prior.StateSize), new Random(1));
        kinematics.MoveInto(state);
        var frame = new ShapeFrame(state, prior.Options);
        frame.Start(Seeded);
        for (var i = 0; i < state.Size; i++)
        {
            state[i] = random.NextDouble() - 0.5;
        }

        frame.Fold();
        state[element] += nudge;
        frame.Fold();
        return (kinematics, frame);
    }
}
