using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Numerics.Vectorised;

namespace ExtentTracker.Core.Segmentation;

/// <summary>What the points of one square add up to.</summary>
internal record struct SquareSum
{
    /// <summary>Of their x, y and time.</summary>
    public Vector4 Total;

    public float Lowest, Highest;
    public int Count;
}

/// <summary>
/// Sorts the returns above the ground by their square, in row order, by counting. No step has a branch for each point: where
/// one square's returns end cannot be predicted. The loops over the points use pointers, since bounds checks would double their time.
/// </summary>
internal sealed unsafe class SquareSort
{
    private const int Block = PolarBins.Block, NoSquare = -1;

    /// <summary>For each choice among four lanes, those lanes' numbers, moved to the front.</summary>
    private static readonly Vector128<int>[] Chosen =
    [
        .. from choice in Enumerable.Range(0, 16)
           select Vector128.Create([.. Enumerable.Range(0, 4).OrderByDescending(lane => choice >> lane & 1)]),
    ];

    private readonly float _middle, _half, _perMetre;
    private readonly int _width;

    // For each obstacle point in the scan's order: its index there, its square, which becomes its cell, and how many of that cell came before it.
    private int[] _sources = ByPoint(PlacedCloud.Typical), _places = ByPoint(PlacedCloud.Typical), _ranks = ByPoint(PlacedCloud.Typical);
    private int[] _order = ByPoint(PlacedCloud.Typical), _squares = ByPoint(PlacedCloud.Typical), _starts = ByCell<int>();
    private SquareSum[] _sums = ByCell<SquareSum>();
    private int _count;

    public SquareSort(SegmentationOptions options, float pitch, int width)
    {
        (_middle, _half) = ((float)(options.MaxHeight + options.GroundClearance) / 2, (float)(options.MaxHeight - options.GroundClearance) / 2);
        (_perMetre, _width, Occupied) = (1 / pitch, width, new(width * width));
    }

    /// <summary>The squares that have points. Their numbers are the cells.</summary>
    public SquareSet Occupied { get; }

    public int Cells { get; private set; }

    /// <summary>Where in the scan the obstacle points are, in its order.</summary>
    public ReadOnlySpan<int> Sources => _sources.AsSpan(0, _count);

    /// <summary>The cell of each of those.</summary>
    public ReadOnlySpan<int> CellOfSource => _places.AsSpan(0, _count);

    /// <summary>The same indices cell by cell, and within a cell the latest first. To move the points themselves would take three times as long.</summary>
    public ReadOnlySpan<int> Order => _order.AsSpan(0, _count);

    /// <summary>By cell: where its points begin in <see cref="Order"/>.</summary>
    public ReadOnlySpan<int> Starts => _starts.AsSpan(0, Cells);

    /// <summary>By cell.</summary>
    public ReadOnlySpan<int> Squares => _squares.AsSpan(0, Cells);

    /// <summary>By cell.</summary>
    public ReadOnlySpan<SquareSum> Sums => _sums.AsSpan(0, Cells);

    /// <param name="cloud">The scan.</param>
    /// <param name="ground">The height of each ground cell.</param>
    /// <param name="shift">The sensor's place in the grid, in squares.</param>
    public void Sort(PlacedCloud cloud, ReadOnlySpan<float> ground, Vector2 shift)
    {
        if (_sources.Length < cloud.X.Length)
        {
            var room = cloud.X.Length;
            (_sources, _places, _ranks, _order, _squares) = (ByPoint(room), ByPoint(room), ByPoint(room), ByPoint(room), ByPoint(room));
        }

        _count = 0;
        Span<int> squares = stackalloc int[Block];
        for (var start = 0; start < cloud.Count; start += Block)
        {
            var count = Math.Min(Block, cloud.Count - start);
            FindSquares(cloud, start, count, ground, shift, squares);
            squares[count..].Fill(NoSquare);
            Select(squares[..Whole(count)], start);
        }

        NumberCells();
        AddUp(cloud);
        PutInOrder();
    }

    private static int[] ByPoint(int points) => Prefaulted.Array<int>(points);

    private static T[] ByCell<T>()
        where T : struct => Prefaulted.Array<T>(ObstacleGrid.TypicalCells);

    /// <summary>Fills in whole vectors, for which the cloud has room.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    private void FindSquares(PlacedCloud cloud, int start, int count, ReadOnlySpan<float> ground, Vector2 shift, Span<int> squares)
    {
        var whole = Whole(count);
        var under = stackalloc float[Block];
        fixed (int* cells = cloud.GroundCell.AsSpan(start, whole))
        fixed (float* heights = ground)
        {
            for (nint i = 0; i < whole; i += 4)
            {
                Vector128.Create(heights[cells[i]], heights[cells[i + 1]], heights[cells[i + 2]], heights[cells[i + 3]]).Store(under + i);
            }
        }

        Span<Vector<float>> xs = cloud.X.Vectors(start, whole), ys = cloud.Y.Vectors(start, whole), zs = cloud.Z.Vectors(start, whole), floors = new Span<float>(under, whole).Vectors();
        var found = squares.Vectors();
        Vector<float> middle = new(_middle), half = new(_half), perMetre = new(_perMetre), left = new(shift.X), bottom = new(shift.Y);
        var width = new Vector<int>(_width);
        for (var i = 0; i < xs.Length; i++)
        {
            var square = Vector.ConvertToInt32Native(ys[i] * perMetre + bottom) * width + Vector.ConvertToInt32Native(xs[i] * perMetre + left);
            found[i] = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(zs[i] - floors[i] - middle), half), square, new(NoSquare));
        }
    }

    /// <summary>Appends the points of a block that have a square, four at a time.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Select(ReadOnlySpan<int> squares, int start)
    {
        // These slices are the bounds checks that the stores rely on.
        ref int sources = ref _sources.AsSpan(_count, squares.Length)[0], places = ref _places.AsSpan(_count, squares.Length)[0];
        var (count, first, table) = ((nuint)0, Vector128.Create(start), Chosen);
        foreach (var four in MemoryMarshal.Cast<int, Vector128<int>>(squares))
        {
            var choice = four.ExtractMostSignificantBits() ^ 15;
            var lanes = table[choice];
            (first + lanes).StoreUnsafe(ref sources, count);
            Vector128.ShuffleNative(four, lanes).StoreUnsafe(ref places, count);
            (count, first) = (count + (nuint)BitOperations.PopCount(choice), first + Vector128.Create(4));
        }

        _count += (int)count;
    }

    private void NumberCells()
    {
        var places = _places.AsSpan(0, _count);
        Cells = Occupied.Fill(places, _squares);
        if (Cells >= _starts.Length)
        {
            (_starts, _sums) = (new int[2 * Cells], new SquareSum[2 * Cells]);
        }

        Occupied.Number(places);
    }

    [MethodImpl(Compile.AtStart)]
    private void AddUp(PlacedCloud cloud)
    {
        foreach (ref var sum in _sums.AsSpan(0, Cells))
        {
            sum = new() { Lowest = float.MaxValue, Highest = float.MinValue };
        }

        fixed (float* xs = cloud.X, ys = cloud.Y, zs = cloud.Z, times = cloud.Times is { } skewed ? skewed.Times : [])
        fixed (int* sources = _sources, cells = _places, ranks = _ranks)
        fixed (SquareSum* sums = _sums)
        {
            for (nint i = 0, count = _count; i < count; i++)
            {
                nint source = sources[i];
                var sum = sums + cells[i];
                var (z, point) = (zs[source], new Vector4(xs[source], ys[source], times is null ? 0 : times[source], 0));
                ranks[i] = sum->Count++;
                (sum->Total, sum->Lowest, sum->Highest) = (sum->Total + point, float.MinNative(z, sum->Lowest), float.MaxNative(z, sum->Highest));
            }
        }
    }

    /// <summary>Fills each cell from its end.</summary>
    [MethodImpl(Compile.AtStart)]
    private void PutInOrder()
    {
        var sums = Sums;
        var starts = _starts.AsSpan(0, sums.Length + 1);
        for (int cell = 0, end = 0; cell < sums.Length; cell++)
        {
            starts[cell + 1] = end += sums[cell].Count;
        }

        fixed (int* sources = _sources, cells = _places, ranks = _ranks, ends = starts[1..], order = _order)
        {
            // Four places are found before any is written, so that their cache misses overlap.
            nint i = 0, count = _count;
            for (; i + 4 <= count; i += 4)
            {
                nint a = ends[cells[i]] - ranks[i], b = ends[cells[i + 1]] - ranks[i + 1], c = ends[cells[i + 2]] - ranks[i + 2], d = ends[cells[i + 3]] - ranks[i + 3];
                (order[a - 1], order[b - 1], order[c - 1], order[d - 1]) = (sources[i], sources[i + 1], sources[i + 2], sources[i + 3]);
            }

            for (; i < count; i++)
            {
                order[ends[cells[i]] - ranks[i] - 1] = sources[i];
            }
        }
    }
}
