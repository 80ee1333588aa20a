using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>One object's returns as a planar scan, anticlockwise around it, with its lines. Read once and shared by all particles.</summary>
internal sealed class ScanContour
{
    public const int Capacity = 64;

    // Several layers become one by keeping the outermost of this many neighbours, as bonnets and roofs return too.
    private const int Layers = 3;

    // Anything shorter, m, has no flat sides that could improve on the tracker's box.
    private const double ShortestCar = 2.5;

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

    /// <summary>The object's height, which the planar fit leaves out, from all scans so far.</summary>
    public VerticalSpan Vertical { get; set; }

    /// <summary>Reads an observation of an object that moves at <paramref name="velocity"/>. False when it shows nothing.</summary>
    public bool TryRead(in Observation observation, Vec2 velocity)
    {
        if (observation.Box is { } box)
        {
            (Vertical, _lineCount) = (new(box.Centre.Z, Math.Max(box.Size.Z, FreeBody.MinSize)), 0);
            if (box.Size.X >= ShortestCar && !observation.Points.IsEmpty)
            {
                Read(observation, velocity);
            }
        }
        else if (!observation.Points.IsEmpty)
        {
            Read(observation, velocity);
            Vertical = Vertical.Towards(Moments, observation.Coverage);
        }

        return observation.Box is not null || !observation.Points.IsEmpty;
    }

    // Grows with the angle, from -2 to 2, and costs no arctangent.
    private static double BearingOrder(Vec2 ray) => Math.CopySign(1 - ray.X / (Math.Abs(ray.X) + Math.Abs(ray.Y) + 1e-12), ray.Y);

    private void Read(in Observation observation, Vec2 velocity)
    {
        var returns = observation.Points;
        var moments = Moments = PointMoments.Of(returns, velocity);
        var facing = observation.Coverage != Coverage.Surrounding;
        var eye = facing ? observation.Sensor.Xy : moments.Centroid;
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
        var group = moments.IsPlanar(observation.Noise) ? 1 : Layers;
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

        _lineCount = observation.Coverage == Coverage.Scattered ? 0 : SplitAndMerge.Extract(scan, observation.Noise, _lines);
    }
}
