using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Segmentation;

/// <summary>Enumerates the cells in a rectangle of squares. Those of one row follow each other in the grid.</summary>
internal ref struct Window(ReadOnlySpan<ObstacleCell> cells, SquareSet occupied, int corner, int columns, int rows, int width)
{
    private readonly ReadOnlySpan<ObstacleCell> _cells = cells;
    private int _left = corner, _rowsLeft = rows, _cell, _end;

    public readonly ref readonly ObstacleCell Current => ref _cells[_cell];

    public readonly Window GetEnumerator() => this;

    [MethodImpl(Compile.Inline)]
    public bool MoveNext()
    {
        for (_cell++; _cell >= _end; _left += width)
        {
            if (_rowsLeft-- == 0)
            {
                return false;
            }

            (_cell, _end) = (occupied.NumberOf(_left), occupied.NumberOf(_left + columns));
        }

        return true;
    }
}
