using System.Runtime.CompilerServices;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Motion;

/// <summary>How many of a set of points another scan saw through, and how many it hit.</summary>
internal readonly record struct Testimony(int Asked, int Free, int Occupied)
{
    public static Testimony operator +(Testimony a, Testimony b) => new(a.Asked + b.Asked, a.Free + b.Free, a.Occupied + b.Occupied);
}

/// <summary>A few points spread along an object's visible outline, both ends included, where they were measured.</summary>
internal struct Witnesses
{
    private const int Capacity = 8;

    private Buffer _points;
    private int _count;

    public double Time { get; private set; }

    /// <summary>Where the object's box was measured then, less every shift that was not motion.</summary>
    public Vec2 Anchor { get; private set; }

    public readonly bool IsEmpty => _count == 0;

    public static Witnesses Of(View view, double time, Vec2 anchor)
    {
        var contour = view.Contour;
        var witnesses = new Witnesses { Time = time, Anchor = anchor, _count = Math.Min(contour.Length, Capacity) };
        for (var i = 0; i < witnesses._count; i++)
        {
            witnesses._points[i] = view.Measured(contour[contour.Length <= Capacity ? i : i * (contour.Length - 1) / (Capacity - 1)]).Position;
        }

        return witnesses;
    }

    /// <param name="image">The scan to ask.</param>
    /// <param name="margin">How far a beam must pass beyond a point, m.</param>
    /// <param name="shift">Added to each point first.</param>
    public readonly Testimony Ask(RangeImage image, double margin, Vec2 shift = default)
    {
        if (double.IsNaN(image.Time))
        {
            return default;
        }

        int free = 0, occupied = 0;
        foreach (var point in ((ReadOnlySpan<Vec3>)_points)[.._count])
        {
            var sight = image.Look(point + shift.WithZ(0), margin);
            (free, occupied) = (free + (sight == Sight.Free ? 1 : 0), occupied + (sight == Sight.Occupied ? 1 : 0));
        }

        return new(_count, free, occupied);
    }

    [InlineArray(Capacity)]
    private struct Buffer
    {
        private Vec3 _first;
    }
}
