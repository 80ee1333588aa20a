using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The returns above the ground, sorted into the squares of a grid that is aligned with the fixed frame.</summary>
internal sealed class ObstacleGrid
{
    /// <summary>Squares kept free around the edge, so that looking at neighbours needs no bounds test.</summary>
    public const int Border = 24;

    /// <summary>An empty stretch of this height parts an object from what hangs over it, m.</summary>
    private const float Headroom = 0.8f;

    private readonly SegmentationOptions _options;

    /// <summary>A square with nothing lower than this holds a crown, a sign or a bridge: no road user floats there, m.</summary>
    private readonly float _overhead;
    private readonly int[] _cellAt;
    private readonly ulong[] _occupied, _grounded;
    private ObstacleCell[] _cells = new ObstacleCell[1 << 15];
    private ObstaclePoint[] _points = [];
    private int[] _source = [], _cellOf = [];
    private Vector2 _shift;
    private int _cellCount, _pointCount;

    public ObstacleGrid(SegmentationOptions options)
    {
        _options = options;
        _overhead = (float)Math.Max(2.3, 0.55 * options.MaxHeight);

        // Past 2,000 squares a side the grid would outgrow the caches; the squares grow in its place.
        Pitch = (float)Math.Max(options.Tolerance * 2 / 3, options.MaxRange / 1000);
        Width = ((int)(2 * options.MaxRange / Pitch) + 2 * Border + 67) & ~63;
        _cellAt = new int[Width * Width];
        _occupied = new ulong[Width * Width / 64 + 1];
        _grounded = new ulong[_occupied.Length];
    }

    public float Pitch { get; }

    public int Width { get; }

    public Span<ObstacleCell> Cells => _cells.AsSpan(0, _cellCount);

    public ReadOnlySpan<ObstaclePoint> Points => _points.AsSpan(0, _pointCount);

    /// <summary>For each obstacle point in the scan's order, its index in the scan.</summary>
    public ReadOnlySpan<int> Sources => _source.AsSpan(0, _pointCount);

    /// <summary>For each obstacle point in the scan's order, its cell.</summary>
    public ReadOnlySpan<int> CellOfSource => _cellOf.AsSpan(0, _pointCount);

    public int CellAt(int square) => _cellAt[square] - 1;

    /// <summary>One bit for each of the next 64 squares in the row that holds something not overhead.</summary>
    public ulong GroundedFrom(int square) => BitsFrom(_grounded, square);

    /// <summary>The cells in a rectangle about the sensor, gathered in the list given.</summary>
    public ReadOnlySpan<int> CellsWithin(Vector2 min, Vector2 max, List<int> found)
    {
        const int Run = 56;
        found.Clear();
        Vector2 first = Vector2.Clamp(min / Pitch + _shift, default, new(Width - 1)), last = Vector2.Clamp(max / Pitch + _shift, default, new(Width - 1));
        for (var row = (int)first.Y; row <= (int)last.Y; row++)
        {
            for (int square = row * Width + (int)first.X, end = row * Width + (int)last.X + 1; square < end; square += Run)
            {
                for (var bits = BitsFrom(_occupied, square) & ((1UL << Math.Min(Run, end - square)) - 1); bits != 0; bits &= bits - 1)
                {
                    found.Add(CellAt(square + BitOperations.TrailingZeroCount(bits)));
                }
            }
        }

        return CollectionsMarshal.AsSpan(found);
    }

    public void Fill(PlacedCloud cloud, ReadOnlySpan<float> times, ReadOnlySpan<float> ground, Vec2 origin)
    {
        foreach (ref var cell in Cells)
        {
            _cellAt[cell.Square] = 0;
            _occupied[cell.Square >> 6] = _grounded[cell.Square >> 6] = 0;
        }

        if (_source.Length <= cloud.Count)
        {
            (_source, _cellOf, _points) = (new int[cloud.X.Length], new int[cloud.X.Length], new ObstaclePoint[cloud.X.Length]);
        }

        SelectAboveGround(cloud, ground);
        CountBySquare(cloud, ground, origin);
        SortByCell(cloud, times);
        foreach (ref var cell in Cells)
        {
            Summarise(ref cell);
        }
    }

    private static ulong BitsFrom(ulong[] map, int square) => (map[square >> 6] >> square) | (map[(square >> 6) + 1] << 1 << ~square);

    private void SelectAboveGround(PlacedCloud cloud, ReadOnlySpan<float> ground)
    {
        var middle = (float)(_options.MaxHeight + _options.GroundClearance) / 2;
        var half = (float)(_options.MaxHeight - _options.GroundClearance) / 2;
        ReadOnlySpan<float> z = cloud.Z.AsSpan(0, cloud.Count);
        ReadOnlySpan<int> cells = cloud.GroundCell.AsSpan(0, z.Length);
        var (source, count) = (_source, 0);
        for (var i = 0; i < z.Length; i++)
        {
            source[count] = i;
            count += MathF.Abs(z[i] - ground[cells[i]] - middle) < half ? 1 : 0;
        }

        _pointCount = count;
    }

    private void CountBySquare(PlacedCloud cloud, ReadOnlySpan<float> ground, Vec2 origin)
    {
        var (scale, width) = (1 / Pitch, Width);
        var shiftX = width / 2 + (float)(origin.X / Pitch - Math.Floor(origin.X / Pitch));
        var shiftY = width / 2 + (float)(origin.Y / Pitch - Math.Floor(origin.Y / Pitch));
        _shift = new(shiftX, shiftY);
        var (xs, ys, cellAt, cellOf, cells, count) = (cloud.X, cloud.Y, _cellAt, _cellOf, _cells, 0);
        var sources = Sources;
        for (var k = 0; k < sources.Length; k++)
        {
            var i = sources[k];
            var square = float.ConvertToIntegerNative<int>(ys[i] * scale + shiftY) * width + float.ConvertToIntegerNative<int>(xs[i] * scale + shiftX);
            ref var slot = ref cellAt[square];
            if (slot == 0)
            {
                if (count == cells.Length)
                {
                    Array.Resize(ref _cells, 2 * count);
                    cells = _cells;
                }

                cells[count] = new() { Square = square, Ground = ground[cloud.GroundCell[i]] };
                slot = ++count;
            }

            cellOf[k] = slot - 1;
            cells[slot - 1].Count++;
        }

        _cellCount = count;
    }

    private void SortByCell(PlacedCloud cloud, ReadOnlySpan<float> times)
    {
        var end = 0;
        foreach (ref var cell in Cells)
        {
            cell.First = end += cell.Count;
        }

        var (xs, ys, zs, cellOf, cells, points) = (cloud.X, cloud.Y, cloud.Z, _cellOf, _cells, _points);
        var sources = Sources;
        for (var k = 0; k < sources.Length; k++)
        {
            var i = sources[k];
            points[--cells[cellOf[k]].First] = new(xs[i], ys[i], zs[i], times[i]);
        }
    }

    private void Summarise(ref ObstacleCell cell)
    {
        var points = _points.AsSpan(cell.First, cell.Count);
        var lanes = MemoryMarshal.Cast<ObstaclePoint, Vector4>(points);
        Vector4 sum = default, least = lanes[0], most = lanes[0];
        foreach (var point in lanes)
        {
            (sum, least, most) = (sum + point, Vector4.MinNative(least, point), Vector4.MaxNative(most, point));
        }

        sum /= points.Length;
        (cell.Position, cell.Time, cell.Bottom, cell.Top) = (new(sum.X, sum.Y), sum.W, least.Z - cell.Ground, most.Z - cell.Ground);
        cell.IsOverhead = cell.Bottom > _overhead;
        _occupied[cell.Square >> 6] |= 1UL << cell.Square;
        _grounded[cell.Square >> 6] |= (cell.IsOverhead ? 0UL : 1UL) << cell.Square;
        if (!cell.IsOverhead && cell.Top > _overhead)
        {
            cell.Top = TopUnderOverhang(points, cell);
        }
    }

    private float TopUnderOverhang(ReadOnlySpan<ObstaclePoint> points, in ObstacleCell cell)
    {
        float below = cell.Bottom, above = cell.Top;
        foreach (var point in points)
        {
            var height = point.Z - cell.Ground;
            below = float.MaxNative(below, height <= _overhead ? height : 0);
            above = float.MinNative(above, height > _overhead ? height : above);
        }

        // Beams fan out, so the empty stretch has to grow with range to mean anything.
        return above - below > Headroom + 0.01f * cell.Position.Length() ? below : cell.Top;
    }
}
