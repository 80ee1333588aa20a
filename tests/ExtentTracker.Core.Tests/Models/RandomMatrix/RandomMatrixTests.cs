using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Tests.Models.Contract;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Models.RandomMatrix;

public sealed class RandomMatrixTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_learns_an_ellipse_from_its_outline_or_from_an_ellipsoids_surface(bool solid)
    {
        var (subject, random) = (new Subject { Speed = 0, Heading = 0, Size = new(1, 1, 1), HasEnds = false }, new Random(1));
        var body = subject.Track(ModelKind.Named("random_matrix"), 0);
        for (var scan = 0; scan < 60; scan++)
        {
            SurfacePoint[] points =
            [
                .. from i in Enumerable.Range(0, 48)
                   let height = solid ? 2 * random.NextDouble() - 1 : 0
                   let unit = Vec2.FromAngle(Math.Tau * random.NextDouble()) * Math.Sqrt(1 - height * height)
                   select new SurfacePoint(subject.CentreAt(0) + new Vec2(3 * unit.X, unit.Y).OutOf(Vec2.FromAngle(0.6)).WithZ(height)),
            ];
            body.Predict(Subject.Period, subject.Gait);
            body.Update(new Sighting(points, subject.Sensor, 0.02, Coverage.Surrounding).View);
        }

        var mesh = new Mesh();
        body.BuildMesh(mesh);
        var spread = mesh.Vertices.ToArray().Aggregate(default(Sym2), (sum, vertex) => sum + Sym2.Outer(vertex.Xy));
        var (axis, major, minor) = (spread * (2.0 / mesh.Vertices.Length)).Eigen();

        Assert.Equal(6, 2 * Math.Sqrt(major), 0.3);
        Assert.Equal(2, 2 * Math.Sqrt(minor), 0.15);
        Assert.Equal(0, Angles.Wrap(body.Estimate.Yaw + axis.Angle - 0.6, Math.PI), 0.05);
    }
}
