using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Models.Gp3d;
using ExtentTracker.Core.Models.GpProjection;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Tests.Models.GaussianProcess;

/// <summary>Each analytic derivative against central differences, at a state in which nothing is zero.</summary>
[Trait("Kind", "Kernel")]
public sealed class JacobianTests
{
    private const double Step = 1e-6, Tolerance = 1e-6;

    private static readonly BoxUnits Units = new(new Vec3(4.4, 1.8, 1.5));
    private static readonly SurfacePoint[] Points = [new(new(2, 0.7, 0.3), 0.08), new(new(-1, 0.9, -0.6), -0.05), new(new(0.4, -1.1, 0.9)), new(new(-1.7, -0.2, 0.1), 0.1), new(new(0.9, 0.8, -0.7), 0.02)];

    [Theory]
    [InlineData("gp3d", "box", false)]
    [InlineData("gp3d", "ellipsoid", true)]
    [InlineData("gp_projection", "box", true)]
    [InlineData("gp_projection", "zero", false)]
    public void Radial_residuals_match_their_differences_in_the_state_and_in_the_return(string model, string mean, bool symmetric)
    {
        var prior = model == "gp3d" ? Gp3dModel.PriorOf(new() { Mean = mean, Symmetric = symmetric }) : GpProjectionModel.PriorOf(new() { Mean = mean, Symmetric = symmetric });
        foreach (var function in prior.Functions)
        {
            var hits = new RayHit[Points.Length];
            MeasurementBatch Linearise(int element, double nudge, Vec3 move, RayHit[] found)
            {
                var (state, motion) = Nudged(prior.StateSize, element, nudge);
                var batch = new MeasurementBatch(new double[MeasurementBatch.Room(state.Size, Points.Length)], state.Size, Points.Length);
                RadialResiduals.Linearise(state, motion, Units, function, 0.8, [.. Points.Select(p => p with { Position = p.Position + move })], batch, found);
                return batch;
            }

            var jacobian = Linearise(0, 0, default, hits).Jacobian;
            for (var element = 0; element < prior.StateSize; element++)
            {
                var ahead = Linearise(element, Step, default, new RayHit[hits.Length]);
                var behind = Linearise(element, -Step, default, new RayHit[hits.Length]);
                for (var i = 0; i < Points.Length; i++)
                {
                    Assert.Equal((behind.Innovation(i) - ahead.Innovation(i)) / (2 * Step), jacobian[element, i], Tolerance);
                }
            }

            // Return 2 has no time offset, so its normal is exact.
            var along = new Vec3(0.3, -0.5, 0.8);
            var difference = Linearise(0, 0, along * Step, new RayHit[hits.Length]).Innovation(2) - Linearise(0, 0, along * -Step, new RayHit[hits.Length]).Innovation(2);
            Assert.Equal(difference / (2 * Step), hits[2].Normal.Dot(along), Tolerance);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1e-3)]
    [InlineData(-0.1)]
    public void The_transition_matches_the_differences_of_the_prediction(double seconds)
    {
        var jacobian = new double[RigidMotion.Size * RigidMotion.Size];
        Nudged(RigidMotion.Size, 0, 0).Motion.Transition(seconds, jacobian);
        for (var column = 0; column < RigidMotion.Size; column++)
        {
            var (ahead, behind) = (Nudged(RigidMotion.Size, column, Step), Nudged(RigidMotion.Size, column, -Step));
            ahead.Motion.Predict(seconds);
            behind.Motion.Predict(seconds);
            ahead.Motion[RigidMotion.Rotation] = (ahead.Motion.Orientation * behind.Motion.Orientation.Inverse).RotationVector;
            for (var row = 0; row < RigidMotion.Size; row++)
            {
                Assert.Equal((ahead.State[row] - behind.State[row]) / (2 * Step), jacobian[row * RigidMotion.Size + column], Tolerance);
            }
        }
    }

    [Fact]
    public void The_range_rate_row_matches_its_differences()
    {
        static double Speed(int element, double nudge, double[] row) => Nudged(RigidMotion.Size, element, nudge).Motion.SpeedAlong(Points[0].Position, new Vec3(3, -2, 1).Unit, row);
        var (row, unused) = (new double[RigidMotion.Size], new double[RigidMotion.Size]);
        Speed(0, 0, row);

        Assert.All(Enumerable.Range(0, row.Length), i => Assert.Equal((Speed(i, Step, unused) - Speed(i, -Step, unused)) / (2 * Step), row[i], Tolerance));
    }

    [Fact]
    public void The_variances_of_the_shapes_box_match_its_differences()
    {
        var prior = Gp3dModel.PriorOf(new() { Symmetric = false });
        ShapeBounds Bounds(int element, double nudge, double variance)
        {
            var (state, motion) = Nudged(prior.StateSize, element, nudge);
            state.SetCovariance(element, element, variance);
            var surface = new GpSurface(prior, state);
            surface.Sample();
            var bounds = surface.Bounds(Units.Half, Quat.FromYaw(0.7));
            return bounds with { Centre = motion[RigidMotion.Position] + Quat.FromYaw(0.7).Rotate(bounds.Centre) };
        }

        foreach (var element in new[] { 0, 1, 12, 13, 23, 24, 50 })
        {
            var (ahead, behind, unsure, sure) = (Bounds(element, Step, 0), Bounds(element, -Step, 0), Bounds(element, 0, 1), Bounds(element, 0, 0));
            var (centre, size) = ((ahead.Centre - behind.Centre) / (2 * Step), (ahead.Size - behind.Size) / (2 * Step));
            Assert.Equal(centre.X * centre.X, unsure.CentreCovariance.Xx - sure.CentreCovariance.Xx, Tolerance);
            Assert.Equal(centre.X * centre.Y, unsure.CentreCovariance.Xy - sure.CentreCovariance.Xy, Tolerance);
            Assert.Equal(centre.Y * centre.Y, unsure.CentreCovariance.Yy - sure.CentreCovariance.Yy, Tolerance);
            Assert.Equal(size.X * size.X, unsure.SizeVariance.X - sure.SizeVariance.X, Tolerance);
            Assert.Equal(size.Y * size.Y, unsure.SizeVariance.Y - sure.SizeVariance.Y, Tolerance);
        }
    }

    private static (GaussianState State, RigidMotion Motion) Nudged(int size, int element, double nudge)
    {
        var (state, random) = (new GaussianState(size), new Random(1));
        for (var i = 0; i < size; i++)
        {
            state[i] = random.NextDouble() - 0.5;
        }

        var motion = new RigidMotion(state, yawOnly: false, 1, 1);
        state[element] += element is >= RigidMotion.Rotation and < RigidMotion.Rate ? 0 : nudge;
        motion.FoldRotation();
        state[element] += element is >= RigidMotion.Rotation and < RigidMotion.Rate ? nudge : 0;
        motion.FoldRotation();
        return (state, motion);
    }
}
