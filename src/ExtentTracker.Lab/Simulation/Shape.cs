using Clipper2Lib;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>A union of convex parts in an object's own frame: origin at the centre of its box, x forwards, z up.</summary>
internal sealed class Shape
{
    private readonly ConvexPart[] _parts;
    private readonly ConvexPart _box;

    /// <summary>Takes parts drawn in any units, and stretches their box to <paramref name="size"/>.</summary>
    public Shape(string className, Vec3 size, params ConvexPart[] parts)
    {
        var corners = parts.SelectMany(part => part.Corners()).ToList();
        var min = new Vec3(corners.Min(c => c.X), corners.Min(c => c.Y), corners.Min(c => c.Z));
        var drawn = new Vec3(corners.Max(c => c.X), corners.Max(c => c.Y), corners.Max(c => c.Z)) - min;
        _parts = [.. parts.Select(part => part.Fitted(-(min + drawn / 2), new(size.X / drawn.X, size.Y / drawn.Y, size.Z / drawn.Z)))];
        _box = ConvexPart.Box(size * -0.5001, size * 0.5001);
        Class = className;
        Size = size;
    }

    /// <summary>As in a tracks file; "unknown" for structure.</summary>
    public string Class { get; }

    /// <summary>Full length, width and height.</summary>
    public Vec3 Size { get; }

    /// <summary>The mean depth to which a beam enters before it returns, m: zero for a hard surface, more for foliage.</summary>
    public double Penetration { get; init; }

    public bool HasWheels => Class is not ("unknown" or "pedestrian");

    public bool Contains(Vec3 point)
    {
        foreach (var part in _parts)
        {
            if (part.Contains(point))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The range at which a ray first meets the surface, or <paramref name="limit"/> if it does not before that.</summary>
    public double Cast(Vec3 origin, Vec3 direction, double limit)
    {
        if (_box.Cast(origin, direction, limit) < limit || _box.Contains(origin))
        {
            foreach (var part in _parts)
            {
                limit = part.Cast(origin, direction, limit);
            }
        }

        return limit;
    }

    /// <summary>A point drawn evenly from the outer surface: where an isotropic random line crosses it.</summary>
    public Vec3 SampleSurface(Random random)
    {
        var radius = Size.Length / 2;
        while (true)
        {
            var direction = random.Direction();
            var origin = direction.Cross(random.Direction()).Unit * (radius * Math.Sqrt(random.NextDouble())) - direction * (2 * radius);
            if (Cast(origin, direction, double.MaxValue) is < double.MaxValue and var range)
            {
                return origin + direction * range;
            }
        }
    }

    /// <summary>The outer outline seen from the side, as an anticlockwise polygon in (x, z).</summary>
    public Vec2[] SideProfile() => Outline(corner => new(corner.X, corner.Z));

    /// <summary>The outer outline seen from above, as an anticlockwise polygon in (x, y).</summary>
    public Vec2[] Footprint() => Outline(corner => corner.Xy);

    private Vec2[] Outline(Func<Vec3, Vec2> project)
    {
        var hulls = new PathsD();
        foreach (var part in _parts)
        {
            var points = part.Corners().Select(project).Select(p => new Vec2(Math.Round(p.X, 5), Math.Round(p.Y, 5))).ToArray();
            hulls.Add(new PathD(ConvexHull.Of(points, new Vec2[2 * points.Length]).ToArray().Select(p => new PointD(p.X, p.Y))));
        }

        return [.. Clipper.Union(hulls, [], FillRule.NonZero, 5).MaxBy(Clipper.Area)!.Select(p => new Vec2(p.x, p.y))];
    }
}
