using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Visibility;

/// <summary>What a scan says about a place.</summary>
internal enum Sight
{
    /// <summary>Hidden, out of view or between beams.</summary>
    Unknown,

    /// <summary>Beams passed through it and hit something farther away.</summary>
    Free,

    /// <summary>A beam ended there.</summary>
    Occupied,
}

/// <summary>The nearest return in each direction of one lidar scan: its record of free space. It needs no rings or point order.</summary>
internal sealed class RangeImage
{
    private const ushort NoReturn = PolarBins.NoReturn;

    /// <summary>Beyond this range, the beams around a car mostly reach no ground, m.</summary>
    public const float Horizon = 50;

    /// <summary>The top beam shows itself by returns in so many columns: 6 degrees.</summary>
    private const int FewestAtTop = 16;

    /// <summary>Range in the ground plane, cm, column by column.</summary>
    private readonly ushort[] _range = Prefaulted.Array<ushort>(NoPixel);

    /// <summary>When each column was swept; NaN where nothing returned.</summary>
    private readonly float[] _sweptAt = new float[Columns];

    /// <summary>The highest row that is known to have a beam.</summary>
    private int _topRow;

    private Vec3 _velocity;
    private (double Shift, double Turn) _waver;
    private bool _planar, _skewed;

    public double Time { get; private set; } = double.NaN;

    public Vec3 Origin { get; private set; }

    /// <summary>By how much more than is usual the sensor's pose may have misplaced a return at some range, m.</summary>
    public double WaverAt(double range) => _waver.Shift + _waver.Turn * range;

    public void Record(in Scan scan, PolarBins bins)
    {
        (Time, Origin, _velocity, _planar) = (scan.Time, scan.SensorPose.Position, scan.SensorTwist.Linear, scan.Kind == SensorKind.PlanarLidar);
        _waver = scan.Waver;
        bins.Nearest.CopyTo(_range);
        Survey(bins.Latest, scan.Points.Time);
    }

    public void Forget() => Time = double.NaN;

    /// <summary>Where the sensor was when it swept past a point.</summary>
    [MethodImpl(Compile.AtStart)]
    public Vec3 OriginFor(Vec2 point)
    {
        if (!_skewed)
        {
            return Origin;
        }

        var origin = Origin;
        for (var pass = 0; pass < 2; pass++)
        {
            var ray = point - origin.Xy;
            origin = _sweptAt[Column((float)ray.X, (float)ray.Y)] is var time && float.IsNaN(time) ? origin : Origin + _velocity * time;
        }

        return origin;
    }

    /// <summary>
    /// Free only when every beam around the point, above, below and to both sides, went on by more than
    /// <paramref name="margin"/>. An edge or a rail that falls between beams is therefore never called free.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public Sight Look(Vec3 point, double margin)
    {
        var (column, row, range) = Locate(point);
        int near = (int)(100 * (range - margin)), far = (int)(100 * (range + margin));
        var (blocked, above, below, sides) = (false, _planar, _planar, 0);
        for (var offset = -1; offset <= 1; offset++)
        {
            var rows = ColumnAt(offset == 0 ? column : Swept(column, offset));
            int up = NextBeam.Above(rows, row), down = NextBeam.Below(rows, row), here = _planar ? Least(rows) : rows[row];
            if (Within(up, near, far) | Within(here, near, far) | Within(down, near, far))
            {
                return Sight.Occupied;
            }

            var least = Math.Min(here, Math.Min(up, down));
            blocked |= least < near;
            above |= up != NoReturn || here != NoReturn;
            below |= down != NoReturn;
            sides += offset != 0 && least != NoReturn ? 1 : 0;
        }

        // Far away most beams go to the horizon and never return, so one that went on past the point must do.
        var surrounded = (above && below && sides == 2) || (range > Horizon && (above || below));
        return !blocked && surrounded ? Sight.Free : Sight.Unknown;
    }

    /// <summary>
    /// Whether a solid body could not stand at a point from <paramref name="bottom"/> to <paramref name="top"/>, because
    /// a beam went through there and on by the margin. With <paramref name="beamsExpected"/>, silence inside the field of view counts too.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public bool IsClear(Vec2 point, double bottom, double top, double margin, bool beamsExpected)
    {
        var (column, first, range) = Locate(point.WithZ(bottom));
        column = float.IsNaN(_sweptAt[column]) ? Swept(column, 1) : column;
        var rows = ColumnAt(column);
        var last = Math.Min(Rows - 1, first + (int)Math.Clamp((top - bottom) / range * RowsPerTangent + 0.5, 0, Rows));
        var silent = true;
        foreach (var reach in _planar ? rows : rows[first..(last + 1)])
        {
            if (reach != NoReturn && reach > 100 * (range + margin))
            {
                return true;
            }

            silent &= reach == NoReturn;
        }

        return silent && beamsExpected && (_planar || (rows[..first].ContainsAnyExcept(NoReturn) && NextBeam.Above(rows, last) > 100 * range));
    }

    /// <summary>
    /// Whether the beams towards a place, from <paramref name="bottom"/> to <paramref name="top"/>, all went on past it or never
    /// came back, as against the open sky. It is only as good as the caller's reason to expect that something there would return.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public bool IsSilent(Vec2 point, double bottom, double top, double margin)
    {
        var (column, first, range) = Locate(point.WithZ(bottom));
        var last = Math.Min(Rows - 1, first + (int)Math.Clamp((top - bottom) / range * RowsPerTangent + 1, 0, Rows));
        var far = (ushort)Math.Min(100 * (range + margin), NoReturn - 1);
        for (var offset = -1; offset <= 1; offset++)
        {
            var neighbour = offset == 0 ? column : Swept(column, offset);
            if ((offset != 0 && float.IsNaN(_sweptAt[neighbour])) || ColumnAt(neighbour)[first..(last + 1)].ContainsAnyInRange<ushort>(0, far))
            {
                return false;
            }
        }

        return !_planar;
    }

    /// <summary>How much higher than its highest return an object could reach unseen, m.</summary>
    [MethodImpl(Compile.AtStart)]
    public double Headroom(Vec3 top)
    {
        var (column, row, range) = Locate(top);
        if (_planar || row + 1 >= _topRow)
        {
            return double.PositiveInfinity;
        }

        var rows = ColumnAt(column)[(row + 1)..];
        var next = rows.IndexOfAnyExcept(NoReturn);
        var found = next is >= 0 and < NextBeam.Gap;
        return found && rows[next] < 100 * range - 50 ? double.PositiveInfinity : range / RowsPerTangent * (found ? next + 1 : 2);
    }

    private static bool Within(int value, int near, int far) => (uint)(value - near) <= (uint)(far - near);

    private static int Least(ReadOnlySpan<ushort> rows) => TensorPrimitives.Min(rows);

    [MethodImpl(Compile.AtStart)]
    private void Survey(ReadOnlySpan<int> latest, ReadOnlySpan<float> times)
    {
        (_topRow, _skewed) = (0, MemoryMarshal.Cast<float, int>(times).ContainsAnyExcept(0));
        for (var column = 0; column < Columns; column++)
        {
            _topRow = Math.Max(_topRow, ColumnAt(column).LastIndexOfAnyExcept(NoReturn));
            _sweptAt[column] = latest[column] < 0 ? float.NaN : times[latest[column]];
        }

        // On open ground the highest returns are a few heads, and the beams above those went into the sky.
        var reaching = 0;
        for (var column = 0; column < Columns; column++)
        {
            reaching += _range[column * Rows + _topRow] != NoReturn || _range[column * Rows + Math.Max(_topRow - 1, 0)] != NoReturn ? 1 : 0;
        }

        _topRow = reaching < FewestAtTop ? Rows : _topRow;
    }

    private ReadOnlySpan<ushort> ColumnAt(int column) => _range.AsSpan(column * Rows, Rows);

    /// <summary>The next column to one side that has a return, for lidars coarser than the image.</summary>
    private int Swept(int column, int step)
    {
        for (var tried = 0; tried < Coarsest; tried++)
        {
            column = (column + step) & (Columns - 1);
            if (!float.IsNaN(_sweptAt[column]))
            {
                break;
            }
        }

        return column;
    }

    [MethodImpl(Compile.Inline)]
    private (int Column, int Row, float Range) Locate(Vec3 point)
    {
        var ray = point - OriginFor(point.Xy);
        var range = (float)ray.Xy.Length + 1e-3f;
        return (Column((float)ray.X, (float)ray.Y), Row((float)ray.Z / range), range);
    }
}
