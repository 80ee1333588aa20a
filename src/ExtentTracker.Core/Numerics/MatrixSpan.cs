using System.Numerics;
using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Numerics;

/// <summary>
/// A row-major matrix in someone else's memory. Each row has room for a whole number of vectors, and kernels read and
/// write that padding.
/// </summary>
internal readonly ref struct MatrixSpan
{
    public MatrixSpan(Span<double> values, int rows, int columns)
        : this(values, rows, columns, Padded(columns))
    {
    }

    private MatrixSpan(Span<double> values, int rows, int columns, int stride)
    {
        // This slice is the bounds check that the kernels rely on.
        Values = rows == 0 ? default : values[..((rows - 1) * stride + Padded(columns))];
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public Span<double> Values { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public ref double this[int row, int column] => ref Values[row * Stride + column];

    /// <summary>The length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>Room for a matrix. A large one is pinned on a cache line, because vectors that straddle two cost a third more to store.</summary>
    public static ArraySegment<double> Allocate(int rows, int columns)
    {
        const int Large = 1024;
        var length = rows * Padded(columns);
        if (length < Large)
        {
            return new double[length];
        }

        var array = GC.AllocateArray<double>(length + Cache.Line / sizeof(double), pinned: true);
        return new(array, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (Cache.Line - 1)) / sizeof(double), length);
    }

    /// <summary>One row, with its padding.</summary>
    public Span<double> Row(int row) => Values.Slice(row * Stride, Padded(Columns));

    public MatrixSpan SliceRows(int first, int count) => new(count == 0 ? default : Values[(first * Stride)..], count, Columns, Stride);

    /// <summary>Some of the columns. The next columns serve as the padding.</summary>
    public MatrixSpan SliceColumns(int first, int count) => new(Rows == 0 ? default : Values[first..], Rows, count, Stride);
}

/// <summary>The left factor of a product, which is read one number at a time: it needs no padding and may be transposed for free.</summary>
internal readonly ref struct LeftFactor
{
    public LeftFactor(ReadOnlySpan<double> values, int rows, int columns, int rowStep, int columnStep)
    {
        Values = rows == 0 || columns == 0 ? default : values[..((rows - 1) * rowStep + (columns - 1) * columnStep + 1)];
        Rows = rows;
        Columns = columns;
        RowStep = rowStep;
        ColumnStep = columnStep;
    }

    public ReadOnlySpan<double> Values { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int RowStep { get; }

    public int ColumnStep { get; }

    public static LeftFactor Of(MatrixSpan matrix) => new(matrix.Values, matrix.Rows, matrix.Columns, matrix.Stride, 1);

    public static LeftFactor Transposed(MatrixSpan matrix) => new(matrix.Values, matrix.Columns, matrix.Rows, 1, matrix.Stride);

    public static LeftFactor Row(ReadOnlySpan<double> values) => new(values, 1, values.Length, 0, 1);

    /// <summary>A column of a matrix, laid down as a row.</summary>
    public static LeftFactor Column(MatrixSpan matrix, int column) =>
        new(matrix.Rows == 0 ? default : matrix.Values[column..], 1, matrix.Rows, 0, matrix.Stride);
}
