using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Core.Tests.References;
using static ExtentTracker.Core.Odometry.MatchKernels;

namespace ExtentTracker.Core.Tests.Odometry;

[Trait("Kind", "Kernel")]
public class MatchKernelTests
{
    private const float Radius = 0.7f;

    [Fact]
    public void A_neighbourhood_is_that_of_a_loop_over_the_points()
    {
        var random = new Random(1);
        for (var count = 0; count <= Column; count++)
        {
            var (columns, runs, offsets) = (new float[6 * Column], new List<VoxelRun>(), new List<Vector3>());
            foreach (var start in new[] { 0, 3 * Column })
            {
                runs.Add(new(start, count, Within(random)));
                columns.AsSpan(start, Column).Fill(Vacant);
                for (var i = start; i < start + count; i++)
                {
                    var point = Within(random);
                    (columns[i], columns[i + Column], columns[i + 2 * Column]) = (point.X, point.Y, point.Z);
                    offsets.Add(point - runs[^1].Query);
                }
            }

            var near = offsets.FindAll(offset => offset.Length() < Radius);
            AssertSums(near, Gather(columns, [.. runs], Radius));
            AssertSums(near, PlainNeighbours.Gather(columns, [.. runs], Radius));
        }
    }

    [Fact]
    public void A_dot_product_is_that_of_a_loop()
    {
        var random = new Random(1);
        float[] a = [.. Enumerable.Range(0, 160).Select(_ => random.NextSingle())], b = [.. a.Select(_ => random.NextSingle() - 0.5f)];

        Assert.Equal(a.Zip(b, (x, y) => (double)x * y).Sum(), Dot(a, b), tolerance: 1e-4);
    }

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(1e-4, 5, 5)]
    [InlineData(0, 0, 7)]
    public void Eigenvalues_are_those_that_the_matrix_was_built_from(double least, double middle, double most)
    {
        var turn = Quat.FromRotationVector(new(0.3, -0.8, 0.5));
        var found = (Sym3.Outer(turn.Rotate(new(1, 0, 0)), least) + Sym3.Outer(turn.Rotate(new(0, 1, 0)), middle) + Sym3.Outer(turn.Rotate(new(0, 0, 1)), most)).Eigenvalues();

        Assert.InRange((new Vec3(found.Least, found.Middle, found.Most) - new Vec3(least, middle, most)).Length, 0, 1e-4);
    }

    private static Vector3 Within(Random random) => new(random.NextSingle(), random.NextSingle(), random.NextSingle());

    private static void AssertSums(List<Vector3> near, Neighbourhood found)
    {
        Assert.Equal(near.Count, found.Count);
        if (near.Count > 0)
        {
            var (x, y, z) = (Mean(offset => offset.X), Mean(offset => offset.Y), Mean(offset => offset.Z));
            Assert.Equal(near.MinBy(offset => offset.Length()), found.Nearest);
            Assert.InRange((new Vector3(x, y, z) - found.Mean).Length(), 0, 1e-4);
            Assert.Equal(Mean(offset => (offset.X - x) * (offset.X - x)), found.Spread.Xx, tolerance: 1e-4);
            Assert.Equal(Mean(offset => (offset.Y - y) * (offset.Z - z)), found.Spread.Yz, tolerance: 1e-4);
        }

        float Mean(Func<Vector3, float> of) => near.Sum(offset => Weight(offset) * of(offset)) / near.Sum(Weight);

        static float Weight(Vector3 offset) => Radius * Radius - offset.LengthSquared();
    }
}
