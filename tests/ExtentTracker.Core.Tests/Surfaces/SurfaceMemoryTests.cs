using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Surfaces;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Surfaces;

public sealed class SurfaceMemoryTests
{
    private static readonly BodyFrame Frame = new(default, default, new(1, 0), 0);
    private static readonly Vec3 Car = new(4.4, 1.8, 1.5);

    private readonly SurfaceMemory _memory = new();

    [Fact]
    public void It_stays_bounded_and_keeps_what_views_confirm()
    {
        var (random, landmark) = (new Random(1), new Vec3(-3, 0, 1));
        for (var scan = 0; scan < 200; scan++)
        {
            var strays = Enumerable.Range(0, 20).Select(_ => new SurfacePoint(new(9 * random.NextDouble(), 9 * random.NextDouble(), 9 * random.NextDouble())));
            _memory.Add([.. strays], Frame, Car);
            Assert.True(scan == 0 || _memory.Points.Contains(landmark.Narrow()), $"the landmark was gone in scan {scan}");
            _memory.Add([new(landmark)], Frame, Car);
        }

        Assert.Equal(SurfaceMemory.Capacity, _memory.Points.Length);
    }

    [Fact]
    public void The_same_view_again_adds_nothing()
    {
        SurfacePoint[] points = [.. Enumerable.Range(0, 20).Select(i => new SurfacePoint(new(0.3 * i, 0, 1)))];
        _memory.Add(points, Frame, Car);
        _memory.Add(points, Frame, Car);

        Assert.Equal(points.Length, _memory.Points.Length);
    }
}
