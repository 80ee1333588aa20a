using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace ExtentTracker.Core.Numerics;

/// <summary>
/// The filters' matrix algebra, for any vector width. Every element is summed in the same order whatever its place in a
/// tile, so a product that is symmetric on paper is symmetric to the last bit.
/// </summary>
internal static unsafe class MatrixKernels
{
    private const int TileRows = 4;

    /// <summary>Adds <paramref name="gain"/> times the product of <paramref name="left"/> and <paramref name="right"/> to <paramref name="sum"/>.</summary>
    public static void AddProduct(MatrixSpan sum, double gain, LeftFactor left, MatrixSpan right)
    {
        Require(left.Rows == sum.Rows && left.Columns == right.Rows && right.Columns == sum.Columns);
        fixed (double* c = sum.Values, a = left.Values, b = right.Values)
        {
            var product = new Product(b, right.Stride, left.RowStep, left.ColumnStep, left.Columns, sum.Stride, gain);
            nint width = MatrixSpan.Padded(sum.Columns);
            nint row = 0;
            for (; row + TileRows <= sum.Rows; row += TileRows)
            {
                product.AddFourRows(c + row * sum.Stride, a + row * left.RowStep, width);
            }

            for (; row < sum.Rows; row++)
            {
                product.AddRow(c + row * sum.Stride, a + row * left.RowStep, width);
            }
        }
    }

    /// <summary>Writes the transpose of a matrix to another.</summary>
    public static void Transpose(MatrixSpan from, MatrixSpan to)
    {
        Require(from.Rows == to.Columns && from.Columns == to.Rows);
        fixed (double* source = from.Values, target = to.Values)
        {
            for (nint i = 0, columns = from.Columns, down = to.Stride; i < from.Rows; i++)
            {
                var row = source + i * from.Stride;
                for (nint j = 0; j < columns; j++)
                {
                    target[j * down + i] = row[j];
                }
            }
        }
    }

    /// <summary>Writes the upper triangle of a square matrix to both triangles of another.</summary>
    public static void Mirror(MatrixSpan from, MatrixSpan to)
    {
        var size = from.Rows;
        Require(from.Columns == size && to.Rows == size && to.Columns == size);
        fixed (double* source = from.Values, target = to.Values)
        {
            for (nint i = 0, down = to.Stride; i < size; i++)
            {
                for (var j = i; j < size; j++)
                {
                    target[i * down + j] = target[j * down + i] = source[i * from.Stride + j];
                }
            }
        }
    }

    /// <summary>Subtracts the outer product of a padded vector with itself from a square matrix.</summary>
    public static void SubtractOuter(MatrixSpan matrix, ReadOnlySpan<double> vector) => ApplyOuter(matrix, vector, default(Subtraction));

    /// <summary>Multiplies each element (i, j) of a square matrix by <paramref name="offset"/> + d[i] d[j], for a padded vector d.</summary>
    public static void ScaleSymmetrically(MatrixSpan matrix, double offset, ReadOnlySpan<double> d) => ApplyOuter(matrix, d, new Scaling(offset));

    /// <summary>
    /// Turns [S B] into [L' inverse(L) B], where S = L L' fills the leading square. Only the upper triangle of S counts,
    /// and what is left below the diagonal is undefined. An S that is not positive definite gives values that are not finite.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public static void Whiten(MatrixSpan augmented)
    {
        for (var first = 0; first < augmented.Rows; first += TileRows)
        {
            // A tile of rows at a time, without the whole vectors that lie left of the diagonal.
            var (count, skipped) = (Math.Min(TileRows, augmented.Rows - first), first & -Lanes.Count);
            var right = augmented.SliceColumns(skipped, augmented.Columns - skipped);
            MatrixSpan above = right.SliceRows(0, first), tile = right.SliceRows(first, count);
            AddProduct(tile, -1, new(augmented.Values[first..], count, first, 1, augmented.Stride), above);
            WhitenTile(tile, first - skipped);
        }
    }

    /// <summary>The same for a few rows from which all earlier ones have been taken, and whose diagonal begins in some column.</summary>
    [MethodImpl(Compile.AtStart)]
    private static void WhitenTile(MatrixSpan tile, int diagonal)
    {
        for (var i = 0; i < tile.Rows; i++)
        {
            var row = tile.Row(i).Vectors();
            var scale = new Lanes(1 / Math.Sqrt(tile[i, diagonal + i]));
            foreach (ref var lanes in row)
            {
                lanes *= scale;
            }

            for (var later = i + 1; later < tile.Rows; later++)
            {
                var other = tile.Row(later).Vectors()[..row.Length];
                var factor = new Lanes(-tile[i, diagonal + later]);
                for (var j = 0; j < row.Length; j++)
                {
                    other[j] = Vector.MultiplyAddEstimate(factor, row[j], other[j]);
                }
            }
        }
    }

    /// <summary>The kernels use pointers, and rely on this.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Require(bool doSizesFit)
    {
        if (!doSizesFit)
        {
            throw new ArgumentException("The matrices' sizes do not fit together.");
        }
    }

    /// <summary>Combines each element (i, j) with v[i] and v[j], several rows at a time so that they share each load of v.</summary>
    [MethodImpl(Compile.AtStart)]
    private static void ApplyOuter<T>(MatrixSpan matrix, ReadOnlySpan<double> vector, T rule)
        where T : struct, IOuterRule
    {
        nint width = MatrixSpan.Padded(matrix.Columns), down = matrix.Stride, i = 0;
        fixed (double* first = matrix.Values, v = vector[..Math.Max((int)width, matrix.Rows)])
        {
            for (; i + TileRows <= matrix.Rows; i += TileRows)
            {
                Lanes v0 = new(v[i]), v1 = new(v[i + 1]), v2 = new(v[i + 2]), v3 = new(v[i + 3]);
                double* r0 = first + i * down, r1 = r0 + down, r2 = r1 + down, r3 = r2 + down;
                for (nint j = 0; j < width; j += Lanes.Count)
                {
                    var vj = Vector.Load(v + j);
                    rule.Apply(Vector.Load(r0 + j), v0, vj).Store(r0 + j);
                    rule.Apply(Vector.Load(r1 + j), v1, vj).Store(r1 + j);
                    rule.Apply(Vector.Load(r2 + j), v2, vj).Store(r2 + j);
                    rule.Apply(Vector.Load(r3 + j), v3, vj).Store(r3 + j);
                }
            }

            for (; i < matrix.Rows; i++)
            {
                var row = first + i * down;
                for (nint j = 0; j < width; j += Lanes.Count)
                {
                    rule.Apply(Vector.Load(row + j), new Lanes(v[i]), Vector.Load(v + j)).Store(row + j);
                }
            }
        }
    }

    private interface IOuterRule
    {
        Lanes Apply(Lanes element, Lanes vi, Lanes vj);
    }

    private readonly struct Subtraction : IOuterRule
    {
        [MethodImpl(Compile.Inline)]
        public Lanes Apply(Lanes element, Lanes vi, Lanes vj) => Vector.MultiplyAddEstimate(-vi, vj, element);
    }

    private readonly struct Scaling(double offset) : IOuterRule
    {
        private readonly Lanes _offset = new(offset);

        [MethodImpl(Compile.Inline)]
        public Lanes Apply(Lanes element, Lanes vi, Lanes vj) => element * Vector.MultiplyAddEstimate(vi, vj, _offset);
    }

    /// <summary>Tiles of eight running sums: enough to hide a multiply-add's latency, and few enough for 16 registers.</summary>
    private readonly struct Product(double* right, nint rightStride, nint rowStep, nint columnStep, int depth, nint sumStride, double gain)
    {
        [MethodImpl(Compile.AtStart)]
        public void AddFourRows(double* sum, double* left, nint width)
        {
            var (n, down, across, step) = ((nint)Lanes.Count, rowStep, columnStep, rightStride);
            nint j = 0;
            for (; j + 2 * n <= width; j += 2 * n)
            {
                Lanes s00 = default, s01 = default, s10 = default, s11 = default, s20 = default, s21 = default, s30 = default, s31 = default;
                double* a = left, a2 = left + 2 * down, b = right + j;
                for (var k = depth; k > 0; k--, a += across, a2 += across, b += step)
                {
                    Lanes b0 = Vector.Load(b), b1 = Vector.Load(b + n), factor = new(*a);
                    s00 = Vector.MultiplyAddEstimate(factor, b0, s00);
                    s01 = Vector.MultiplyAddEstimate(factor, b1, s01);
                    factor = new(a[down]);
                    s10 = Vector.MultiplyAddEstimate(factor, b0, s10);
                    s11 = Vector.MultiplyAddEstimate(factor, b1, s11);
                    factor = new(*a2);
                    s20 = Vector.MultiplyAddEstimate(factor, b0, s20);
                    s21 = Vector.MultiplyAddEstimate(factor, b1, s21);
                    factor = new(a2[down]);
                    s30 = Vector.MultiplyAddEstimate(factor, b0, s30);
                    s31 = Vector.MultiplyAddEstimate(factor, b1, s31);
                }

                AddFour(sum + j, sumStride, s00, s10, s20, s30);
                AddFour(sum + j + n, sumStride, s01, s11, s21, s31);
            }

            if (j < width)
            {
                Lanes s0 = default, s1 = default, s2 = default, s3 = default;
                double* a = left, b = right + j;
                for (var k = depth; k > 0; k--, a += across, b += step)
                {
                    var b0 = Vector.Load(b);
                    s0 = Vector.MultiplyAddEstimate(new Lanes(*a), b0, s0);
                    s1 = Vector.MultiplyAddEstimate(new Lanes(a[down]), b0, s1);
                    s2 = Vector.MultiplyAddEstimate(new Lanes(a[2 * down]), b0, s2);
                    s3 = Vector.MultiplyAddEstimate(new Lanes(a[3 * down]), b0, s3);
                }

                AddFour(sum + j, sumStride, s0, s1, s2, s3);
            }
        }

        [MethodImpl(Compile.AtStart)]
        public void AddRow(double* sum, double* left, nint width)
        {
            var (n, across, step) = ((nint)Lanes.Count, columnStep, rightStride);
            nint j = 0;
            for (; j + 4 * n <= width; j += 4 * n)
            {
                Lanes s0 = default, s1 = default, s2 = default, s3 = default;
                double* a = left, b = right + j;
                for (var k = depth; k > 0; k--, a += across, b += step)
                {
                    var factor = new Lanes(*a);
                    s0 = Vector.MultiplyAddEstimate(factor, Vector.Load(b), s0);
                    s1 = Vector.MultiplyAddEstimate(factor, Vector.Load(b + n), s1);
                    s2 = Vector.MultiplyAddEstimate(factor, Vector.Load(b + 2 * n), s2);
                    s3 = Vector.MultiplyAddEstimate(factor, Vector.Load(b + 3 * n), s3);
                }

                AddFour(sum + j, n, s0, s1, s2, s3);
            }

            for (; j < width; j += n)
            {
                Lanes s = default;
                double* a = left, b = right + j;
                for (var k = depth; k > 0; k--, a += across, b += step)
                {
                    s = Vector.MultiplyAddEstimate(new Lanes(*a), Vector.Load(b), s);
                }

                Add(sum + j, s);
            }
        }

        // A call here would spill every running sum to the stack.
        [MethodImpl(Compile.Inline)]
        private void AddFour(double* sum, nint step, Lanes s0, Lanes s1, Lanes s2, Lanes s3)
        {
            Add(sum, s0);
            Add(sum + step, s1);
            Add(sum + 2 * step, s2);
            Add(sum + 3 * step, s3);
        }

        [MethodImpl(Compile.Inline)]
        private void Add(double* sum, Lanes s) => Vector.MultiplyAddEstimate(new Lanes(gain), s, Vector.Load(sum)).Store(sum);
    }
}
