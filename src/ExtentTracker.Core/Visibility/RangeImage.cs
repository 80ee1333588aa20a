using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Visibility;

/// <summary>What a scan says about a place.</summary>
internal enum Sight
{
    /// <summary>Out of view or between beams.</summary>
    Unknown,

    /// <summary>Behind something nearer.</summary>
    Hidden,

    /// <summary>Beams passed through it and hit something farther away.</summary>
    Free,

    /// <summary>A beam ended there.</summary>
    Occupied,
}

/// <summary>The pixel in which a place lies, and its range in the ground plane, m.</summary>
internal readonly record struct Ray(int Column, int Row, float Range);

/// <summary>The nearest return in each direction of one lidar scan: its record of free space. It needs no rings or point order.</summary>
internal sealed class RangeImage
{
    private const ushort NoReturn = PolarBins.NoReturn;

    /// <summary>Beyond this range, the beams around a car mostly reach no ground, m.</summary>
    public const float Horizon = 50;

    /// <summary>Keeps the elevation of a place right above the sensor finite, m.</summary>
    private const float LeastRange = 1e-3f;

    /// <summary>The top beam shows itself by returns in so many columns: 6 degrees.</summary>
    private const int FewestAtTop = 16;

    /// <summary>Within this slope of the horizon lie the ground and the roofs of cars beyond so many metres, wherever the top beam is.</summary>
    private const float Level = 0.03f, Foreground = 20;

    /// <summary>A return that is nearer than an object by this much is from something else, m.</summary>
    private const float Occluder = 0.5f;

    /// <summary>A slower turn moves the field of view by less than a column in a scan, rad/s.</summary>
    private const double Steady = 0.05;

    /// <summary>Range in the ground plane, cm, column by column.</summary>
    private ushort[] _range = PolarBins.NewImage();

    /// <summary>When each column was swept; NaN where nothing returned.</summary>
    private readonly float[] _sweptAt = new float[Columns];

    /// <summary>The highest row that is known to have a beam.</summary>
    private int _topRow;

    /// <summary>Silence beyond the farthest return may only be the end of the sensor's range, m.</summary>
    private float _reach;
    private Vec3 _velocity;
    private (double Shift, double Turn) _waver;
    private bool _skewed, _isTurning;

    public double Time { get; private set; } = double.NaN;

    /// <summary>Whether all of its beams lie in one plane.</summary>
    public bool IsPlanar { get; private set; }

    /// <inheritdoc cref="PolarBins.BeamGap"/>
    public float BeamGap { get; private set; }

    public Vec3 Origin { get; private set; }

    /// <summary>The farthest that a column's time lies from the scan's, s.</summary>
    public float Sweep { get; private set; }

    /// <summary>By how much more than is usual the sensor's pose may have misplaced a return at some range, m.</summary>
    public double WaverAt(double range) => _waver.Shift + _waver.Turn * range;

    /// <summary>Takes over the ranges in the bins.</summary>
    public void Record(in Scan scan, PolarBins bins)
    {
        (Time, Origin, _velocity, IsPlanar) = (scan.Time, scan.SensorPose.Position, scan.SensorTwist.Linear, scan.Kind == SensorKind.PlanarLidar);
        (_waver, _reach, BeamGap) = (scan.Waver, bins.Farthest, IsPlanar ? 0 : bins.BeamGap);
        (_range, _skewed) = (bins.Exchange(_range), bins.IsSkewed);
        _isTurning = scan.SensorTwist.Angular.Length > Steady;
        bins.SweptAt.CopyTo(_sweptAt);
        Sweep = 0;
        foreach (var time in _skewed ? _sweptAt : [])
        {
            Sweep = float.MaxNumber(Sweep, Math.Abs(time));
        }

        _topRow = IsTopBeam(bins.TopRow) ? bins.TopRow : Rows;
    }

    public void Forget() => Time = double.NaN;

    /// <summary>How long after the scan's time the sweep passed a place, s; zero if nothing returned from there.</summary>
    public double SweptAt(Vec2 point) =>
        _skewed && _sweptAt[Swept(Column((float)(point.X - Origin.X), (float)(point.Y - Origin.Y)) - 1, 1)] is var time && !float.IsNaN(time) ? time : 0;

    /// <summary>Where the sensor was when it swept past a point.</summary>
    [MethodImpl(Compile.Inline)]
    public Vec3 OriginFor(Vec2 point) => _skewed ? OriginWhenSwept(point) : Origin;

    [MethodImpl(Compile.AtStart)]
    private Vec3 OriginWhenSwept(Vec2 point)
    {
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
    public Sight Look(Vec3 point, double margin) => Look(Locate(point), (float)margin);

    /// <inheritdoc cref="Look(Vec3, double)"/>
    /// <param name="ray">To the point.</param>
    /// <param name="margin">In metres.</param>
    /// <param name="isSameBeam">Whether the beam in the point's own pixel is the one that once met it. If that goes on, it does not matter what stops the beams around it short.</param>
    [MethodImpl(Compile.AtStart)]
    public Sight Look(Ray ray, float margin, bool isSameBeam = false)
    {
        var (column, row, range) = ray;
        ushort near = Stored(range - margin), far = Stored(range + margin);
        var beams = BeamsAt(column, row, near, far).Between(BeamsAt(Swept(column, -1), row, near, far), BeamsAt(Swept(column, 1), row, near, far));
        return beams.Judge(IsPlanar, range > Horizon, isSameBeam);
    }

    /// <summary>Whether a ray lies beside the field of view, where not even the ground returned. A planar scan cannot tell that from open space.</summary>
    public bool IsOutOfView(Ray ray) => !IsPlanar && float.IsNaN(_sweptAt[Swept(ray.Column - 1, 1)]);

    /// <summary>Whether the very pixel of a ray has a return at its range: the usual case of <see cref="Sight.Occupied"/>, found without a branch.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsHit(Ray ray, float margin) => Within(_range[ray.Column * Rows + ray.Row], Centimetres(ray.Range - margin), Centimetres(ray.Range + margin));

    /// <summary>The rays to four points, whose coordinates are given about <see cref="Origin"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Aim(Vector4 x, Vector4 y, Vector4 z, Span<Ray> rays)
    {
        var (velocity, times) = (_velocity.Narrow(), Vector4.Zero);
        for (var pass = 0; _skewed && pass < 2; pass++)
        {
            var at = ColumnsOf(x - times * velocity.X, y - times * velocity.Y);
            var swept = new Vector4(_sweptAt[at[0]], _sweptAt[at[1]], _sweptAt[at[2]], _sweptAt[at[3]]);
            times = Vector4.ConditionalSelect(Vector4.IsNaN(swept), times, swept);
        }

        (x, y, z) = (x - times * velocity.X, y - times * velocity.Y, z - times * velocity.Z);
        var ranges = Vector4.SquareRoot(x * x + y * y) + new Vector4(LeastRange);
        var (columns, rows) = (ColumnsOf(x, y), Row((z / ranges).AsVector128().AsVector()));
        (rays[0], rays[1]) = (new(columns[0], rows[0], ranges.X), new(columns[1], rows[1], ranges.Y));
        (rays[2], rays[3]) = (new(columns[2], rows[2], ranges.Z), new(columns[3], rows[3], ranges.W));

        [MethodImpl(Compile.Inline)]
        static Vector<int> ColumnsOf(Vector4 x, Vector4 y) => Bin(Turns(x.AsVector128().AsVector(), y.AsVector128().AsVector()), Columns);
    }

    /// <summary>
    /// Whether a solid body could not stand at a point from <paramref name="bottom"/> to <paramref name="top"/>, because
    /// a beam went through there and on by the margin. With <paramref name="beamsExpected"/>, silence inside the field of view counts too.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public bool IsClear(Vec2 point, double bottom, double top, double margin, bool beamsExpected) => IsClear(Locate(point.WithZ(bottom)), top - bottom, margin, beamsExpected);

    /// <summary>The same from the ray to the body's foot, and its height.</summary>
    [MethodImpl(Compile.AtStart)]
    public bool IsClear(Ray foot, double height, double margin, bool beamsExpected)
    {
        var (column, first, range) = foot;
        column = float.IsNaN(_sweptAt[column]) ? Swept(column, 1) : column;
        var rows = ColumnAt(column);
        var last = RowAbove(foot, height, rounding: 0.5f);
        var (from, to, beyond) = (IsPlanar ? 0 : first, IsPlanar ? Rows - 1 : last, Math.Clamp(Centimetres(range + (float)margin) + 1, 0, NoReturn - 1));
        if (HasRange(column, from, to, beyond, NoReturn - 1))
        {
            return true;
        }

        var isSilent = beamsExpected && !HasRange(column, from, to, 0, NoReturn - 1);
        return isSilent && (IsPlanar || (rows[..first].ContainsAnyExcept(NoReturn) && NextBeam.Above(rows, last) > CentimetresPerMetre * range));
    }

    /// <summary>
    /// Whether the beams towards a place, from <paramref name="bottom"/> to <paramref name="top"/>, all went on past it or never
    /// came back, as against the open sky. It is only as good as the caller's reason to expect that something there would return.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public bool IsSilent(Vec2 point, double bottom, double top, double margin)
    {
        var foot = Locate(point.WithZ(bottom));
        var (column, first, range) = foot;
        var (last, far) = (RowAbove(foot, top - bottom, rounding: 1), Stored(range + (float)margin));
        for (var offset = -1; offset <= 1; offset++)
        {
            var neighbour = offset == 0 ? column : Swept(column, offset);
            if ((offset != 0 && float.IsNaN(_sweptAt[neighbour])) || HasRange(neighbour, first, last, 0, far))
            {
                return false;
            }
        }

        return !IsPlanar && range < _reach;
    }

    /// <summary>
    /// The same for a planar scan, where a coarse lidar's next beam to either side is asked too. A bearing outside its field of
    /// view is silent as well, so silence says nothing while that turns.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public bool IsPlaneSilent(Ray ray, float margin)
    {
        var (isSilent, far) = (ray.Range < _reach && !_isTurning, Stored(ray.Range + margin));
        for (var offset = 1 - Coarsest; isSilent && offset < Coarsest; offset++)
        {
            isSilent = !HasRange((ray.Column + offset) & (Columns - 1), 0, Rows - 1, 0, far);
        }

        return isSilent;
    }

    /// <summary>Whether, at some bearing between those of two places, all the beams from one height to another went on past both.</summary>
    /// <param name="right">About <see cref="Origin"/>.</param>
    /// <param name="left">The same, anticlockwise of the other.</param>
    /// <param name="bottom">Above the origin, m.</param>
    /// <param name="top">The same.</param>
    /// <param name="margin">How far they must go on, m.</param>
    [MethodImpl(Compile.AtStart)]
    public bool HasGap(Vec2 right, Vec2 left, float bottom, float top, float margin)
    {
        var (from, to) = (Locate(Origin + right.WithZ(bottom)), Locate(Origin + left.WithZ(top)));
        var (between, far) = ((to.Column - from.Column) & (Columns - 1), Centimetres(Math.Max(from.Range, to.Range) + margin));
        for (var step = 1; step < between && between < Columns / 2; step++)
        {
            var column = (from.Column + step) & (Columns - 1);
            if (!HasRange(column, from.Row, to.Row, 0, far) && HasRange(column, from.Row, to.Row, far, NoReturn - 1))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How much higher than its highest return an object could reach unseen, m.</summary>
    [MethodImpl(Compile.AtStart)]
    public double Headroom(Vec3 top)
    {
        var (column, row, range) = Locate(top);
        if (IsPlanar || row + 1 >= _topRow)
        {
            return double.PositiveInfinity;
        }

        var rows = ColumnAt(column)[(row + 1)..];
        var next = rows.IndexOfAnyExcept(NoReturn);
        var found = next is >= 0 and < NextBeam.Gap;
        return found && rows[next] < CentimetresPerMetre * (range - Occluder) ? double.PositiveInfinity : range / RowsPerTangent * (found ? next + 1 : 2);
    }

    [MethodImpl(Compile.Inline)]
    private static int Centimetres(float metres) => float.ConvertToIntegerNative<int>(CentimetresPerMetre * metres);

    /// <summary>Whether some row of a column, from the first to the last, has a range between two, cm.</summary>
    [MethodImpl(Compile.Inline)]
    private bool HasRange(int column, int first, int last, int near, int far)
    {
        Vector128<ushort> least = Vector128.Create((ushort)near), spread = Vector128.Create((ushort)(far - near)), found = default;
        for (var row = first; row <= last; row += Vector128<ushort>.Count)
        {
            var ranges = Vector128.Create<ushort>(_range.AsSpan(column * Rows + row));
            found |= Vector128.LessThanOrEqual(ranges - least, spread) & Vector128.LessThanOrEqual(Vector128<ushort>.Indices, Vector128.Create((ushort)(last - row)));
        }

        return found != default;
    }

    private static bool Within(int value, int near, int far) => (uint)(value - near) <= (uint)(far - near);

    /// <summary>The nearest range that a pixel can hold, cm.</summary>
    [MethodImpl(Compile.Inline)]
    private static ushort Stored(float metres) => (ushort)Math.Max(Math.Min(Centimetres(metres), NoReturn - 1), 0);

    /// <summary>The row in which something of a height ends, if it begins on a ray. Rounded up from a share of a row on.</summary>
    [MethodImpl(Compile.Inline)]
    private static int RowAbove(Ray foot, double height, float rounding) =>
        Math.Min(Rows - 1, foot.Row + Math.Max(float.ConvertToIntegerNative<int>(float.MinNative((float)height / foot.Range * RowsPerTangent + rounding, Rows)), 0));

    [MethodImpl(Compile.Inline)]
    private Beams BeamsAt(int column, int row, ushort near, ushort far) =>
        IsPlanar ? Beams.InPlane(ColumnAt(column), near, far) : Beams.About(ColumnAt(column), row, near, far);

    /// <summary>On open ground the highest returns are a few heads, or the far ground and roofs on the horizon, and the beams above those went into the sky.</summary>
    private bool IsTopBeam(int row)
    {
        int reaching = 0, farthest = row > Row(-Level) && row < Row(Level) ? Centimetres(Foreground) : NoReturn;
        for (var column = 0; column < Columns && reaching < FewestAtTop; column++)
        {
            reaching += Math.Min(_range[column * Rows + row], _range[column * Rows + Math.Max(row - 1, 0)]) < farthest ? 1 : 0;
        }

        return reaching >= FewestAtTop;
    }

    [MethodImpl(Compile.Inline)]
    private ReadOnlySpan<ushort> ColumnAt(int column) => _range.AsSpan(column * Rows, Rows);

    [MethodImpl(Compile.Inline)]
    private int Swept(int column, int step) => PolarBins.NextSwept(_sweptAt, column, step);

    [MethodImpl(Compile.Inline)]
    private Ray Locate(Vec3 point)
    {
        var ray = point - OriginFor(point.Xy);
        var range = (float)ray.Xy.Length + LeastRange;
        return new(Column((float)ray.X, (float)ray.Y), Row((float)ray.Z / range), range);
    }
}
