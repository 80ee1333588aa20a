using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// A scan's cells with a column for each field. Those in one row of squares follow each other, so a search among neighbours
/// takes a row at a time, and has no branch for each cell.
/// </summary>
internal sealed class CellColumns
{
    private float[] _values = Prefaulted.Array<float>((int)Field.Last * StrideFor(ObstacleGrid.TypicalCells));
    private int _stride;

    internal enum Field
    {
        X,
        Y,
        Bottom,
        Top,
        Time,
        Count,
        IsOverhead,
        IsRoadUser,
        Last,
    }

    /// <summary>No cell is a road user's yet.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Fill(ReadOnlySpan<ObstacleCell> cells)
    {
        _stride = StrideFor(cells.Length);
        _values = _values.Length < (int)Field.Last * _stride ? new float[2 * (int)Field.Last * _stride] : _values;
        Span<float> x = Column(Field.X), y = Column(Field.Y), bottom = Column(Field.Bottom), top = Column(Field.Top);
        Span<float> time = Column(Field.Time), count = Column(Field.Count), isOverhead = Column(Field.IsOverhead);
        for (var i = 0; i < cells.Length; i++)
        {
            ref readonly var cell = ref cells[i];
            (x[i], y[i], bottom[i], top[i]) = (cell.Position.X, cell.Position.Y, cell.Bottom, cell.Top);
            (time[i], count[i], isOverhead[i]) = (cell.Time, cell.Count, Mask(cell.IsOverhead));
        }

        Column(Field.IsRoadUser).Clear();
    }

    public void MarkRoadUser(int cell) => Column(Field.IsRoadUser)[cell] = Mask(true);

    /// <summary>A vector of cells from one on, which may be any up to their number.</summary>
    [MethodImpl(Compile.Inline)]
    public CellLanes From(int first) => new(ref _values[first], _stride);

    /// <summary>With room to read a vector after the last cell.</summary>
    private static int StrideFor(int cells) => cells + Vector<float>.Count;

    [MethodImpl(Compile.Inline)]
    private static float Mask(bool holds) => BitConverter.Int32BitsToSingle(-(holds ? 1 : 0));

    [MethodImpl(Compile.Inline)]
    private Span<float> Column(Field field) => _values.AsSpan((int)field * _stride, _stride);
}

/// <summary>One <see cref="ObstacleCell"/> in each lane. Lanes past the last cell hold anything.</summary>
internal readonly ref struct CellLanes(ref float first, nint stride)
{
    private readonly ref float _first = ref first;

    public Vector<float> X => this[CellColumns.Field.X];

    public Vector<float> Y => this[CellColumns.Field.Y];

    public Vector<float> Bottom => this[CellColumns.Field.Bottom];

    public Vector<float> Top => this[CellColumns.Field.Top];

    public Vector<float> Time => this[CellColumns.Field.Time];

    public Vector<float> Count => this[CellColumns.Field.Count];

    public Vector<int> IsOverhead => Vector.AsVectorInt32(this[CellColumns.Field.IsOverhead]);

    /// <summary>Whether it is known to belong to a road user.</summary>
    public Vector<int> IsRoadUser => Vector.AsVectorInt32(this[CellColumns.Field.IsRoadUser]);

    private Vector<float> this[CellColumns.Field field]
    {
        [MethodImpl(Compile.Inline)]
        get => Vector.LoadUnsafe(ref _first, (nuint)((int)field * stride));
    }

    /// <summary>From a place to where they were at the scan's time, if they drift at a velocity.</summary>
    [MethodImpl(Compile.Inline)]
    public (Vector<float> X, Vector<float> Y) OffsetFrom(Vector2 place, Vector2 drift) =>
        (X - Time * drift.X - new Vector<float>(place.X), Y - Time * drift.Y - new Vector<float>(place.Y));

    [MethodImpl(Compile.Inline)]
    public Vector<float> DistanceSquared(Vector2 from)
    {
        Vector<float> x = X - new Vector<float>(from.X), y = Y - new Vector<float>(from.Y);
        return x * x + y * y;
    }
}
