using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>The points whose dot product with the unit <paramref name="Normal"/> is at most <paramref name="Offset"/>.</summary>
internal readonly record struct HalfSpace(Vec3 Normal, double Offset)
{
    public static HalfSpace Through(Vec3 point, Vec3 outwards) => new(outwards.Unit, outwards.Unit.Dot(point));

    public double Distance(Vec3 point) => Normal.Dot(point) - Offset;
}

/// <summary>A convex solid, as an intersection of half-spaces.</summary>
internal sealed class ConvexPart
{
    private const double Slack = 1e-7;
    private readonly HalfSpace[] _faces;

    public ConvexPart(IEnumerable<HalfSpace> faces) => _faces = [.. faces];

    public IReadOnlyList<HalfSpace> Faces => _faces;

    public static ConvexPart Box(Vec3 min, Vec3 max) => new(
    [
        new(new(0, 0, 1), max.Z), new(new(0, 0, -1), -min.Z),
        new(new(0, 1, 0), max.Y), new(new(0, -1, 0), -min.Y),
        new(new(1, 0, 0), max.X), new(new(-1, 0, 0), -min.X),
    ]);

    /// <summary>A convex, anticlockwise side view (x, z), extruded between two values of y.</summary>
    public static ConvexPart Extruded(Vec2[] side, double right, double left) => new(
    [
        new(new(0, 1, 0), left), new(new(0, -1, 0), -right),
        .. Edges(side).Select(edge => HalfSpace.Through(new(edge.Point.X, 0, edge.Point.Y), new(edge.Normal.X, 0, edge.Normal.Y))),
    ]);

    /// <summary>A convex, anticlockwise plan (x, y), extruded between two heights.</summary>
    public static ConvexPart Upright(Vec2[] plan, double bottom, double top) => new(
    [
        new(new(0, 0, 1), top), new(new(0, 0, -1), -bottom),
        .. Edges(plan).Select(edge => HalfSpace.Through(edge.Point.WithZ(0), edge.Normal.WithZ(0))),
    ]);

    /// <summary>The 26 tangent planes of an ellipsoid that face a cube's sides, edges and corners.</summary>
    public static ConvexPart Ellipsoid(Vec3 centre, Vec3 radii) => new(
        from i in Enumerable.Range(0, 27)
        where i != 13
        let u = new Vec3(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1).Unit
        select HalfSpace.Through(centre + new Vec3(u.X * radii.X, u.Y * radii.Y, u.Z * radii.Z), new(u.X / radii.X, u.Y / radii.Y, u.Z / radii.Z)));

    /// <summary>Twelve points of an ellipse, anticlockwise.</summary>
    public static Vec2[] Oval(double x, double y, double radiusX, double radiusY) =>
        [.. Enumerable.Range(0, 12).Select(i => Vec2.FromAngle(i * Math.Tau / 12)).Select(u => new Vec2(x + u.X * radiusX, y + u.Y * radiusY))];

    public ConvexPart Cut(params IEnumerable<HalfSpace> faces) => new([.. _faces, .. faces]);

    /// <summary>Shifted, and then stretched along each axis.</summary>
    public ConvexPart Fitted(Vec3 shift, Vec3 scale) => new(_faces.Select(face =>
    {
        var normal = new Vec3(face.Normal.X / scale.X, face.Normal.Y / scale.Y, face.Normal.Z / scale.Z);
        return new HalfSpace(normal.Unit, (face.Offset + face.Normal.Dot(shift)) / normal.Length);
    }));

    public bool Contains(Vec3 point)
    {
        foreach (var face in _faces)
        {
            if (face.Distance(point) > Slack)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The range at which a ray from outside enters, or <paramref name="limit"/> if it does not before that.</summary>
    public double Cast(Vec3 origin, Vec3 direction, double limit)
    {
        double enter = 0, leave = limit;
        foreach (ref readonly var face in _faces.AsSpan())
        {
            double distance = face.Distance(origin), rate = face.Normal.Dot(direction);
            if (distance > 0)
            {
                if (rate >= 0)
                {
                    return limit;
                }

                enter = Math.Max(enter, -distance / rate);
            }
            else if (rate > 0)
            {
                leave = Math.Min(leave, -distance / rate);
            }

            if (enter > leave)
            {
                return limit;
            }
        }

        return enter > 0 ? enter : limit;
    }

    /// <summary>The corners, with repeats where more than three faces meet.</summary>
    public IEnumerable<Vec3> Corners()
    {
        for (var i = 0; i < _faces.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                for (var k = 0; k < j; k++)
                {
                    var (a, b, c) = (_faces[i], _faces[j], _faces[k]);
                    var volume = a.Normal.Dot(b.Normal.Cross(c.Normal));
                    var corner = (b.Normal.Cross(c.Normal) * a.Offset + c.Normal.Cross(a.Normal) * b.Offset + a.Normal.Cross(b.Normal) * c.Offset) / volume;
                    if (Math.Abs(volume) > Slack && Contains(corner))
                    {
                        yield return corner;
                    }
                }
            }
        }
    }

    private static IEnumerable<(Vec2 Point, Vec2 Normal)> Edges(Vec2[] polygon) =>
        polygon.Select((point, i) => (point, (point - polygon[(i + 1) % polygon.Length]).Left));
}
