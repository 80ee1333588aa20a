using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A run of cells, from the first up to the end, of which one vector's worth counts.</summary>
internal readonly record struct CellRun(int First, int End)
{
    public int Count => Math.Min(End - First, Vector<int>.Count);

    /// <summary>The cell in each lane.</summary>
    public Vector<int> Indices
    {
        [MethodImpl(Compile.Inline)]
        get => new Vector<int>(First) + Vector<int>.Indices;
    }

    /// <summary>The lanes that hold one of its cells.</summary>
    public Vector<int> IsInside
    {
        [MethodImpl(Compile.Inline)]
        get => Vector.LessThan(Vector<int>.Indices, new(End - First));
    }
}

/// <summary>Enumerates the cells in a rectangle of squares, a vector at a time. An empty row gives an empty run: to skip it would take a branch that cannot be predicted.</summary>
internal struct Window(SquareSet occupied, int corner, int columns, int rows, int width)
{
    private int _left = corner, _rowsLeft = rows, _first, _end;

    public readonly CellRun Current => new(_first, _end);

    [MethodImpl(Compile.Inline)]
    public readonly Window GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        _first += Vector<float>.Count;
        if (_first < _end)
        {
            return true;
        }

        if (_rowsLeft-- == 0)
        {
            return false;
        }

        (_first, _end) = (occupied.NumberOf(_left), occupied.NumberOf(_left + columns));
        _left += width;
        return true;
    }
}
