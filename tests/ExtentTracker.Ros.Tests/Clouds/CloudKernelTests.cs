using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Clouds;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Ros.Tests.Clouds;

[Trait("Kind", "Kernel")]
public class CloudKernelTests
{
    [Fact]
    public void Moving_points_agrees_with_a_plain_matrix_product_and_leaves_no_returns_at_zero()
    {
        var random = new Random(1);
        for (var count = 1; count < 70; count++)
        {
            var frame = new Pose(new(900.123456, -1200.654321, 30), Quat.FromRotationVector(new(random.NextDouble(), random.NextDouble(), 3 * random.NextDouble())));
            var axes = Matrix<double>.Build.DenseOfRows(new Vec3[] { new(1, 0, 0), new(0, 1, 0), new(0, 0, 1) }.Select(axis => Column(frame.Orientation.Rotate(axis))));
            var (points, expected) = (new PointBuffer(), new List<Vector<double>>());
            for (var i = 0; i < count; i++)
            {
                var (x, y, z) = i % 5 == 4 ? default : (900f + random.Next(50), random.Next(50) - 1200f, 30f + random.Next(5));
                points.Add(x, y, z);
                expected.Add(x == 0 ? Column(default) : axes * Column(new Vec3(x, y, z) - frame.Position));
            }

            CloudKernels.MoveInto(frame, points);

            Assert.All(expected, (point, i) => Assert.InRange((point - Column(new(points.X[i], points.Y[i], points.Z[i]))).L2Norm(), 0, 2e-5));
        }
    }

    [Fact]
    public void Wild_times_become_zero_and_the_rest_give_the_span()
    {
        var random = new Random(1);
        for (var count = 0; count < 70; count++)
        {
            var times = Enumerable.Range(0, count).Select(_ => random.Next(9) == 0 ? float.NaN : random.NextSingle() * 3 - 1.5f).ToArray();
            var expected = times.Select(time => time is >= -1 and <= 1 ? time : 0).ToArray();
            Assert.Equal((expected.Append(0).Min(), expected.Append(0).Max()), CloudKernels.LimitTimes(times, 1));
            Assert.Equal(expected, times);
        }
    }

    private static Vector<double> Column(Vec3 v) => Vector<double>.Build.Dense([v.X, v.Y, v.Z]);
}
