using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Tests.Models.Contract;

namespace ExtentTracker.Core.Tests.Models.RandomMatrix;

public sealed class RandomMatrixTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_learns_an_ellipse_from_its_outline_or_from_its_area(bool filled)
    {
        var (subject, random) = (new Subject { Speed = 0, Heading = 0, Size = new(1, 1, 1) }, new Random(1));
        var model = subject.Track(ModelKind.Named("random_matrix"), 0);
        for (var scan = 0; scan < 60; scan++)
        {
            SurfacePoint[] points =
            [
                .. from i in Enumerable.Range(0, 48)
                   let unit = Vec2.FromAngle(Math.Tau * random.NextDouble()) * (filled ? Math.Sqrt(random.NextDouble()) : 1)
                   select new SurfacePoint(subject.CentreAt(0) + new Vec2(3 * unit.X, unit.Y).OutOf(Vec2.FromAngle(0.6)).WithZ(0)),
            ];
            model.Predict(Subject.Period);
            model.Update(new Sighting(points, subject.Sensor, 0.02, filled ? Coverage.Scattered : Coverage.Surrounding, null).Observation);
        }

        Assert.Equal(6, model.Estimate.Size.X, 0.3);
        Assert.Equal(2, model.Estimate.Size.Y, 0.15);
        Assert.Equal(0, Angles.Wrap(model.Estimate.Yaw - 0.6, Math.PI), 0.05);
    }
}
