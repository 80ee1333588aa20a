using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>One object's returns as a planar scan, anticlockwise around it, with its lines. Read once and shared by all particles.</summary>
internal sealed class ScanContour
{
    public const int Capacity = 64;

    // Several layers become one by keeping the outermost of this many neighbours, as bonnets and roofs return too.
    private const int Layers = 3;

    private readonly Vec2[] _points = new Vec2[Capacity];
    private readonly Line[] _lines = new Line[Capacity];
    private int _pointCount, _lineCount;

    /// <summary>As they lay at the mean time of <see cref="Moments"/>.</summary>
    public ReadOnlySpan<Vec2> Points => _points.AsSpan(0, _pointCount);

    /// <summary>With outward normals.</summary>
    public ReadOnlySpan<Line> Lines => _lines.AsSpan(0, _lineCount);

    public PointMoments Moments { get; private set; }

    /// <summary>The angle between neighbouring returns, rad.</summary>
    public double Resolution { get; private set; }

    /// <summary>Whether the returns come from one scan plane.</summary>
    public bool IsPlanar { get; private set; }

    /// <summary>Reads a view, with at least one point, of an object that moves at <paramref name="velocity"/>.</summary>
    public void Read(in View view, Vec2 velocity)
    {
        var returns = view.Points;
        var moments = Moments = PointMoments.Of(returns, velocity);
        var facing = view.Coverage != Coverage.Surrounding;
        var eye = facing ? view.Sensor.Xy : moments.Centroid;
        var sight = (moments.Centroid - eye).Unit;

        // Anticlockwise around the object is clockwise as the sensor sees it.
        _pointCount = Math.Min(returns.Length, Capacity);
        Span<double> order = stackalloc double[_pointCount];
        for (var i = 0; i < _pointCount; i++)
        {
            var point = returns[(int)((long)i * (returns.Length - 1) / Math.Max(_pointCount - 1, 1))];
            _points[i] = point.Position.Xy - velocity * (point.Time - moments.Time);
            order[i] = BearingOrder((_points[i] - eye).Into(sight)) * (facing ? -1 : 1);
        }

        order.Sort(_points.AsSpan(0, _pointCount));
        IsPlanar = moments.IsPlanar(view.Noise);
        var group = IsPlanar ? 1 : Layers;
        var width = Math.Abs((Points[^1] - eye).Into(sight).Angle - (Points[0] - eye).Into(sight).Angle);
        Resolution = width * group / Math.Max(_pointCount - 1, group);

        Span<Vec2> scan = stackalloc Vec2[(_pointCount + group - 1) / group];
        for (var i = 0; i < _pointCount; i++)
        {
            if (i % group == 0 || ((_points[i] - eye).LengthSquared < (scan[i / group] - eye).LengthSquared) == facing)
            {
                scan[i / group] = _points[i];
            }
        }

        _lineCount = SplitAndMerge.Extract(scan, view.Noise, _lines);
    }

    // Grows with the angle, from -2 to 2, and costs no arctangent.
    private static double BearingOrder(Vec2 ray) => Math.CopySign(1 - ray.X / (Math.Abs(ray.X) + Math.Abs(ray.Y) + 1e-12), ray.Y);
}
