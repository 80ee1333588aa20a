using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Association;

/// <summary>
/// The cheapest one-to-one pairing of rows with columns over a sparse set of allowed pairs, where a row may stay unpaired
/// at a fixed cost. Shortest augmenting paths with prices (Jonker and Volgenant), so the work follows the size of the
/// tangles, not of the whole problem.
/// </summary>
internal sealed class OptimalAssignment
{
    private readonly List<Pair> _pairs = new(16384);
    private readonly List<int> _reached = new(2048);
    private readonly PriorityQueue<int, double> _frontier = new(2048);
    private Row[] _rows = new Row[2048];
    private Column[] _columns = new Column[8192];
    private int _rowCount, _columnCount;

    public void Reset(int rows, int columns)
    {
        (_rowCount, _columnCount) = (rows, columns);
        _pairs.Clear();
        _rows = _rows.Length < rows ? new Row[2 * rows] : _rows;
        _columns = _columns.Length < rows + columns ? new Column[2 * (rows + columns)] : _columns;
        _rows.AsSpan(0, rows).Fill(new() { LastPair = -1, Column = -1 });
        _columns.AsSpan(0, rows + columns).Fill(new() { Row = -1, Distance = double.PositiveInfinity });
    }

    public void Allow(int row, int column, double cost)
    {
        _pairs.Add(new(column, cost, _rows[row].LastPair));
        _rows[row].LastPair = _pairs.Count - 1;
    }

    public void Solve(double unpairedCost)
    {
        for (var row = 0; row < _rowCount; row++)
        {
            // Each row has a column of its own that stands for staying unpaired.
            Allow(row, _columnCount + row, unpairedCost);
            Augment(row);
        }
    }

    /// <summary>-1 for an unpaired row.</summary>
    public int ColumnOf(int row) => _rows[row].Column < _columnCount ? _rows[row].Column : -1;

    private void Augment(int start)
    {
        Relax(start, 0);
        int end;
        while (true)
        {
            end = _frontier.Dequeue();
            ref var column = ref _columns[end];
            if (column.Row < 0)
            {
                break;
            }

            if (!column.Settled)
            {
                column.Settled = true;
                Relax(column.Row, column.Distance - (_rows[column.Row].Cost - column.Price));
            }
        }

        var shortest = _columns[end].Distance;
        while (end >= 0)
        {
            ref var column = ref _columns[end];
            ref var row = ref _rows[column.Row = column.From];
            (row.Column, row.Cost, end) = (end, column.FromCost, row.Column);
        }

        foreach (var index in _reached)
        {
            ref var column = ref _columns[index];
            column.Price -= column.Settled ? shortest - column.Distance : 0;
            (column.Distance, column.Settled) = (double.PositiveInfinity, false);
        }

        _reached.Clear();
        _frontier.Clear();
    }

    private void Relax(int row, double distance)
    {
        var pairs = CollectionsMarshal.AsSpan(_pairs);
        for (var i = _rows[row].LastPair; i >= 0; i = pairs[i].Previous)
        {
            ref var column = ref _columns[pairs[i].Column];
            var through = distance + pairs[i].Cost - column.Price;
            if (!column.Settled && through < column.Distance)
            {
                (column.Distance, column.From, column.FromCost) = (through, row, pairs[i].Cost);
                _reached.Add(pairs[i].Column);
                _frontier.Enqueue(pairs[i].Column, through);
            }
        }
    }

    private readonly record struct Pair(int Column, double Cost, int Previous);

    private record struct Row(int LastPair, int Column, double Cost);

    private record struct Column(int Row, double Price, double Distance, int From, double FromCost, bool Settled);
}
