using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Tests.Models.Contract;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Core.Tests.Models.Rectangle;

public sealed class AdjustmentTests
{
    private const double Noise = 0.02;

    private static readonly Subject Parked = new() { From = new(12, 6), Heading = 0.1, Speed = 0 };

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(3)]
    public void The_update_equals_least_squares_over_every_return_and_the_remaining_bounding_points(int cancelled)
    {
        var body = Started("rectangle", Parked.Known);
        body.Predict(0.1, Parked.Gait);
        var belief = ((RectangleModel)body.Model).Belief;
        var (box, prior) = (belief.BoxAt(0), Covariance(belief));

        // (13) and (14): each bounding point holds its side. Their covariance has rank 5 at most, hence the pseudo-inverse.
        var kept = Matrix<double>.Build.DenseOfRowVectors(
            from side in Enumerable.Range(0, BoundingBox.Sides)
            where side != cancelled
            from place in Enumerable.Range(-1, 3)
            select Row(box.Outside(side, box.BoundingPoint(side, place))));
        var information = kept.Transpose() * (kept * prior * kept.Transpose()).PseudoInverse() * kept;
        if (cancelled < 0)
        {
            Assert.InRange((information - prior.Inverse()).L2Norm() / information.L2Norm(), 0, 1e-8);
        }
        else
        {
            belief.Cancel(cancelled, 1e6);
        }

        // The front and the right side, a centimetre or two from where they were expected.
        var truth = new BoundingBox(box.Centre + new Vec2(0.02, -0.01), box.Yaw + 0.002, box.Half);
        var (pull, random) = (Vector<double>.Build.Dense(5), new Random(1));
        foreach (var side in new[] { 3, 0 })
        {
            var (from, to) = (truth.BoundingPoint(side, -1), truth.BoundingPoint(side, 1));
            Vec2[] points = [.. Enumerable.Range(0, 20).Select(i => from + (to - from) * (i / 19.0) + truth.Normal(side) * Normal.Sample(random, 0, Noise / 4))];
            foreach (var condition in points.Select(point => box.Outside(side, point)))
            {
                information += Row(condition).OuterProduct(Row(condition)) / (Noise * Noise);
                pull -= Row(condition) * condition.Value / (Noise * Noise);
            }

            var line = SplitAndMerge.Fit(points, Noise);
            belief.Impose(belief.BoxAt(0).Skew(side, line.Normal), 0, line.AngleVariance);
            belief.Impose(belief.BoxAt(0).Outside(side, line.Centroid), 0, line.OffsetVariance);
        }

        var expected = Parameters(box) + information.Solve(pull);
        Assert.InRange((Parameters(belief.BoxAt(0)) - expected).InfinityNorm(), 0, 2e-4);
        Assert.InRange((Covariance(belief) - information.Inverse()).L2Norm() / information.Inverse().L2Norm(), 0, 0.01);
    }

    [Fact]
    public void Split_and_merge_finds_the_two_sides_of_a_corner_and_no_line_in_clutter()
    {
        var random = new Random(1);
        Vec2 Jitter(double deviation) => new(Normal.Sample(random, 0, deviation), Normal.Sample(random, 0, deviation));
        Vec2[] corner = [.. Enumerable.Range(-20, 60).Select(i => (i < 0 ? new Vec2(0, -0.1 * i) : new Vec2(0.1 * i, 0)) + Jitter(Noise))];
        Vec2[] clutter = [.. Enumerable.Range(0, 20).Select(i => new Vec2(0.2 * i, 0.4 * (i % 2)) + Jitter(Noise))];
        var lines = new Line[60];

        Assert.Equal(2, SplitAndMerge.Extract(corner, Noise, lines));
        Assert.InRange((lines[0].Normal - new Vec2(-1, 0)).Length + (lines[1].Normal - new Vec2(0, -1)).Length, 0, 0.04);
        Assert.Equal(0, SplitAndMerge.Extract(clutter, Noise, lines));
    }

    [Theory]
    [InlineData("rectangle")]
    [InlineData("rectangle_rbpf")]
    public void A_hidden_half_keeps_its_size_and_a_revealed_half_is_growth_and_not_motion(string name)
    {
        var subject = Parked with { From = new(4, 9), HasEnds = false };
        var shortBox = subject.Known with { Centre = subject.CentreAt(0) - Quat.FromYaw(0.1).Rotate(new(1.1, 0, 0)), Size = new(2.2, 1.8, 1.5) };
        var body = Started(name, shortBox);
        foreach (var (phase, (frontIsHidden, length)) in new[] { (true, 2.2), (false, 4.4), (true, 4.4) }.Index())
        {
            for (var scan = 15 * phase; scan < 15 * (phase + 1); scan++)
            {
                var sighting = subject.See(scan, 64);
                body.Predict(Subject.Period, subject.Gait);
                body.Update((sighting with { Points = [.. sighting.Points.Where(point => !frontIsHidden || point.Position.X < 4.1)] }).View);
                Assert.InRange(body.Estimate.Velocity.Length, 0, 0.7);
            }

            // The subject's corners are sharp, and the model expects round ones beyond its last return.
            Assert.InRange(body.Estimate.Size.X, length - 0.1, length + 0.6);
        }
    }

    [Fact]
    public void One_side_in_view_ties_the_centre_to_the_length()
    {
        var subject = new Subject { From = new(15, 0), Heading = 0, Speed = 0, HasEnds = false };
        var covariance = Covariance(((RectangleModel)subject.Track(ModelKind.Named("rectangle"), 5, subject.Newborn with { SizeVariance = new(1, 1) }).Model).Belief);

        Assert.InRange(covariance[0, 3] / Math.Sqrt(covariance[0, 0] * covariance[3, 3]), 0.95, 1);
    }

    private static Body Started(string model, Core.Motion.Estimate from)
    {
        var body = new Body(new(new()));
        body.Switch(ModelKind.Named(model));
        body.Start(from);
        return body;
    }

    private static Vector<double> Parameters(BoundingBox box) => Vector<double>.Build.Dense([box.Centre.X, box.Centre.Y, box.Yaw, box.Half.X, box.Half.Y]);

    private static Vector<double> Row(Condition c) => Vector<double>.Build.Dense([c.ByCentre.X, c.ByCentre.Y, c.ByYaw, c.ByHalf.X, c.ByHalf.Y]);

    private static Matrix<double> Covariance(RectangleBelief belief) => Matrix<double>.Build.Dense(5, 5, belief.BoxCovariance);
}
