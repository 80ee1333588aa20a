using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>Points that follow each other in the scan, and lie in one square.</summary>
internal record struct Run(int First, int Count, int Square);

/// <summary>
/// Sorts the returns above the ground by their square, in row order. Neighbours in a scan mostly share a square, whichever
/// way the driver orders them, so it counts and places whole runs.
/// </summary>
internal sealed class SquareSort
{
    private const int Block = PolarBins.Block, NoSquare = -1;

    private readonly float _middle, _half, _perMetre;
    private readonly int _width;
    private Run[] _runs = Prefaulted.Array<Run>(PlacedCloud.Typical / 2);
    private ObstaclePoint[] _points = Prefaulted.Array<ObstaclePoint>(PlacedCloud.Typical);
    private int[] _starts = Prefaulted.Array<int>(ObstacleGrid.TypicalCells), _lastRun = Prefaulted.Array<int>(ObstacleGrid.TypicalCells);
    private int _runCount;

    public SquareSort(SegmentationOptions options, float pitch, int width)
    {
        (_middle, _half) = ((float)(options.MaxHeight + options.GroundClearance) / 2, (float)(options.MaxHeight - options.GroundClearance) / 2);
        (_perMetre, _width, Occupied) = (1 / pitch, width, new(width * width));
    }

    /// <summary>The squares that have points. Their numbers are the cells.</summary>
    public SquareSet Occupied { get; }

    public int Cells { get; private set; }

    /// <summary>In the scan's order.</summary>
    public ReadOnlySpan<Run> Runs => _runs.AsSpan(0, _runCount);

    /// <summary>Cell by cell.</summary>
    public ReadOnlySpan<ObstaclePoint> Points => _points.AsSpan(0, _starts[Cells]);

    /// <summary>Where a cell's points begin; they end where the next one's do.</summary>
    public int StartOf(int cell) => _starts[cell];

    public ref readonly Run LastRunOf(int cell) => ref _runs[_lastRun[cell]];

    /// <param name="cloud">The scan.</param>
    /// <param name="times">Of its points.</param>
    /// <param name="ground">The height of each ground cell.</param>
    /// <param name="shift">The sensor's place in the grid, in squares.</param>
    public void Sort(PlacedCloud cloud, ReadOnlySpan<float> times, ReadOnlySpan<float> ground, Vector2 shift)
    {
        _runCount = 0;
        Span<int> squares = stackalloc int[Block];
        for (var start = 0; start < cloud.Count; start += Block)
        {
            var count = Math.Min(Block, cloud.Count - start);
            FindSquares(cloud, start, count, ground, shift, squares);
            AddRuns(squares[..count], start);
        }

        Count();
        Place(cloud, times);
    }

    /// <summary>Fills in whole vectors, for which the cloud has room.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    private void FindSquares(PlacedCloud cloud, int start, int count, ReadOnlySpan<float> ground, Vector2 shift, Span<int> squares)
    {
        Span<float> under = stackalloc float[Block];
        ReadOnlySpan<int> cells = cloud.GroundCell.AsSpan(start, count);
        for (var i = 0; i < cells.Length; i++)
        {
            under[i] = ground[cells[i]];
        }

        var whole = (count + Vector<float>.Count - 1) & -Vector<float>.Count;
        ReadOnlySpan<Vector<float>> xs = Lanes(cloud.X.AsSpan(start, whole)), ys = Lanes(cloud.Y.AsSpan(start, whole)), zs = Lanes(cloud.Z.AsSpan(start, whole)), floors = Lanes(under);
        var found = MemoryMarshal.Cast<int, Vector<int>>(squares);
        Vector<float> middle = new(_middle), half = new(_half), perMetre = new(_perMetre), left = new(shift.X), bottom = new(shift.Y);
        var width = new Vector<int>(_width);
        for (var i = 0; i < xs.Length; i++)
        {
            var square = Vector.ConvertToInt32Native(ys[i] * perMetre + bottom) * width + Vector.ConvertToInt32Native(xs[i] * perMetre + left);
            found[i] = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(zs[i] - floors[i] - middle), half), square, new(NoSquare));
        }

        static Span<Vector<float>> Lanes(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
    }

    /// <summary>Without a branch, since where a run ends cannot be predicted.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    private void AddRuns(ReadOnlySpan<int> squares, int start)
    {
        if (_runs.Length <= _runCount + Block)
        {
            Array.Resize(ref _runs, 2 * _runs.Length);
        }

        Span<int> changes = stackalloc int[Block + 1];
        var (count, previous) = (0, NoSquare);
        for (var i = 0; i < squares.Length; i++)
        {
            changes[count] = i;
            count += squares[i] != previous ? 1 : 0;
            previous = squares[i];
        }

        changes[count] = squares.Length;
        var (runs, total) = (_runs, _runCount);
        for (var k = 0; k < count; k++)
        {
            var square = squares[changes[k]];
            runs[total] = new(start + changes[k], changes[k + 1] - changes[k], square);
            total += square != NoSquare ? 1 : 0;
        }

        _runCount = total;
    }

    /// <summary>Leaves each cell's end where its start will be.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Count()
    {
        var occupied = Occupied;
        var runs = Runs;
        occupied.Clear();
        foreach (ref readonly var run in runs)
        {
            occupied.Add(run.Square);
        }

        if ((Cells = occupied.Number()) >= _starts.Length)
        {
            (_starts, _lastRun) = (new int[2 * Cells], new int[2 * Cells]);
        }

        var (ends, lastRun) = (_starts, _lastRun);
        Array.Clear(ends, 0, Cells + 1);
        for (var r = 0; r < runs.Length; r++)
        {
            var cell = occupied.NumberOf(runs[r].Square);
            ends[cell] += runs[r].Count;
            lastRun[cell] = r;
        }

        for (int cell = 0, end = 0; cell <= Cells; cell++)
        {
            ends[cell] = end += ends[cell];
        }
    }

    /// <summary>Fills each cell from its end.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Place(PlacedCloud cloud, ReadOnlySpan<float> times)
    {
        if (_points.Length < cloud.Count)
        {
            _points = new ObstaclePoint[cloud.X.Length];
        }

        var (xs, ys, zs, ends, occupied) = (cloud.X, cloud.Y, cloud.Z, _starts, Occupied);
        var points = MemoryMarshal.Cast<ObstaclePoint, Vector4>(_points.AsSpan(0, ends[Cells]));

        // One sweep brings them into the cache faster than the scattered writes would.
        points.Clear();
        foreach (var (first, count, square) in Runs)
        {
            ref var end = ref ends[occupied.NumberOf(square)];
            var at = end;
            end = at - count;
            for (var i = first; i < first + count; i++)
            {
                points[--at] = new(xs[i], ys[i], zs[i], times[i]);
            }
        }
    }
}
