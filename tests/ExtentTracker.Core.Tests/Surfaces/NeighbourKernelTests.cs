using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Surfaces;
using ExtentTracker.Core.Tests.References;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace ExtentTracker.Core.Tests.Surfaces;

[Trait("Kind", "Kernel")]
public sealed class NeighbourKernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(320)]
    public void The_nearest_point_is_that_of_a_plain_search(int count)
    {
        var (points, queries) = (Panel(count, seed: 1), Panel(PointBatch.Capacity, seed: 2));
        var found = NeighbourKernels.Nearest(points, Lanes(queries), out var squared);

        for (var lane = 0; lane < System.Numerics.Vector<float>.Count; lane++)
        {
            var nearest = points[PlainNeighbours.Nearest(points, queries[lane])];
            Assert.Equal(nearest, points[found[lane]]);
            Assert.Equal(Vector3.DistanceSquared(nearest, queries[lane]), squared[lane], 1e-5);
        }
    }

    [Fact]
    public void A_plane_is_that_of_a_plain_weighted_eigendecomposition()
    {
        const float Radius = 0.6f;
        var points = Panel(320, seed: 3);
        var planes = NeighbourKernels.Planes(points, Lanes(points), Radius, Lanes([.. points.Select(_ => new Vector3(1, 0.5f, 0.2f))]));

        for (var lane = 0; lane < System.Numerics.Vector<float>.Count; lane++)
        {
            var near = points.Select(point => point - points[lane])
                .Select(offset => (Offset: new DenseVector([offset.X, offset.Y, offset.Z]), Weight: Math.Max(Radius * Radius - offset.LengthSquared(), 0.0)))
                .ToList();
            var total = near.Sum(point => point.Weight);
            var mean = near.Select(point => point.Offset * point.Weight).Aggregate((a, b) => a + b) / total;
            var spread = near.Select(point => (point.Offset - mean).OuterProduct(point.Offset - mean) * point.Weight).Aggregate((a, b) => a + b) / total;

            // The kernel's floors: range noise sideways, and more upwards.
            var eigen = (spread + DenseMatrix.OfDiagonalArray([0.015 * 0.015, 0.015 * 0.015, 0.05 * 0.05])).Evd(Symmetricity.Symmetric);
            var (least, middle, normal) = (eigen.EigenValues[0].Real, eigen.EigenValues[1].Real, eigen.EigenVectors.Column(0));
            var found = new Vec3(planes.Normal.X[lane], planes.Normal.Y[lane], planes.Normal.Z[lane]);

            Assert.InRange(found.Cross(new(normal[0], normal[1], normal[2])).Length, 0, 1e-3);
            Assert.Equal(1, found.Length, 1e-5);
            Assert.Equal(least - normal[2] * normal[2] * 0.05 * 0.05, planes.Roughness[lane], 1e-5);
            Assert.Equal(1 - least / middle, planes.Flatness[lane], 1e-3);
        }
    }

    // A rough, leaning, bulging panel, 2 m by 1.5 m.
    private static Vector3[] Panel(int count, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. from i in Enumerable.Range(0, count)
               let y = 2 * random.NextSingle() - 1
               let z = 1.5f * random.NextSingle()
               select new Vector3(0.2f * y * y - 0.3f * z + 0.04f * random.NextSingle(), y, z),
        ];
    }

    private static PointLanes Lanes(Vector3[] points) =>
        new(new(Array.ConvertAll(points, p => p.X)), new(Array.ConvertAll(points, p => p.Y)), new(Array.ConvertAll(points, p => p.Z)));
}
