using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>A track's predicted box about the sensor's position, with how far off that may be along each of its axes.</summary>
internal readonly struct Gate
{
    private const int CellsSampled = 16;

    /// <summary>A radar has no range image, and that of a scattered scan has no times. Their scans are taken to last this long, s.</summary>
    private const float UsualSweep = 0.12f;

    /// <summary>Three such deviations hold a step at any road speed, m.</summary>
    private const float Widest = 3;

    private readonly Vector2 _centre, _axis, _velocity;
    private readonly float _sweep;

    /// <param name="track">Predicted to the scan's time.</param>
    /// <param name="origin">The sensor's position then.</param>
    /// <param name="slop">How far off even a certain box may be, m.</param>
    /// <param name="image">That of a lidar, which meets the track some time during its sweep.</param>
    public Gate(Track track, Vec2 origin, float slop, RangeImage? image = null)
    {
        var sweptAt = image?.SweptAt(track.Centre) ?? 0;
        _sweep = Math.Max(UsualSweep, image?.Sweep ?? 0);
        var (axis, covariance) = (track.Axis, track.Body.Kinematics.PositionCovarianceAt(sweptAt));
        (_centre, _axis, _velocity) = ((track.Centre - origin).Narrow(), axis.Narrow(), track.SweepVelocity.Narrow());
        Half = track.Box.Size.Xy.Narrow() / 2;

        // What stands still is where it was, however badly its ends are known.
        var most = track.Motion.IsSettled ? slop * slop : Widest * Widest;
        Deviation = Vector2.SquareRoot(Vector2.Min(new((float)covariance.Along(axis), (float)covariance.Along(axis.Left)), new(most)) + new Vector2(slop * slop));
    }

    public Vector2 Half { get; }

    public Vector2 Deviation { get; private init; }

    /// <summary>The same box, off by no more than a deviation, m.</summary>
    public Gate Narrowed(float most) => this with { Deviation = Vector2.Min(Deviation, new(most)) };

    /// <summary>The axis-aligned bounds of the box, grown by a margin along each of its own axes.</summary>
    public (Vector2 Min, Vector2 Max) Bounds(Vector2 margin)
    {
        Vector2 half = Half + margin, axis = Vector2.Abs(_axis);
        var reach = axis * half.X + new Vector2(axis.Y, axis.X) * half.Y + Vector2.Abs(_velocity) * _sweep;
        return (_centre - reach, _centre + reach);
    }

    /// <summary>In the box's frame, as it stood when the position was measured.</summary>
    public Vector2 Local(Vector2 position, float time)
    {
        var offset = position - _centre - _velocity * time;
        return new(offset.X * _axis.X + offset.Y * _axis.Y, offset.Y * _axis.X - offset.X * _axis.Y);
    }

    /// <summary>How far outside the box along each axis; zero inside.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector2 Outside(Vector2 position, float time) => Vector2.MaxNative(Vector2.Abs(Local(position, time)) - Half, Vector2.Zero);

    /// <summary>The mean squared distance of a cluster's cells from the box, in deviations, with each cell's share capped.</summary>
    [MethodImpl(Compile.AtStart)]
    public float Misfit(Clusters clusters, int cluster, float cap)
    {
        var cells = clusters.Grid.Cells;
        var members = clusters.CellsOf(cluster);
        var (sum, count, stride, scale) = (0f, 0, members.Length / CellsSampled + 1, Vector2.One / Deviation);
        for (var i = stride / 2; i < members.Length; i += stride, count++)
        {
            ref var cell = ref cells[members[i]];
            var outside = Outside(cell.Position, cell.Time) * scale;
            sum += float.MinNative(outside.X * outside.X + outside.Y * outside.Y, cap);
        }

        return sum / count;
    }

    /// <summary>A cluster's bounds in the box's frame.</summary>
    [MethodImpl(Compile.AtStart)]
    public (Vector2 Min, Vector2 Max) Span(Clusters clusters, int cluster)
    {
        var cells = clusters.Grid.Cells;
        Vector2 min = new(float.MaxValue), max = new(float.MinValue);
        foreach (var member in clusters.CellsOf(cluster))
        {
            var local = Local(cells[member].Position, cells[member].Time);
            (min, max) = (Vector2.MinNative(min, local), Vector2.MaxNative(max, local));
        }

        return (min, max);
    }
}
