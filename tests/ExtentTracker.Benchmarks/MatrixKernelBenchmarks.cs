using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Benchmarks;

/// <summary>The filter kernels beside scalar loops, at the state sizes of gp_projection, of gp3d, and of gp3d without symmetry.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
public class MatrixKernelBenchmarks
{
    private const int Measurements = 20;

    private ArraySegment<double> _matrix;
    private double[] _rows, _ones;
    private int _stride;

    [Params(50, 78, 133)]
    public int Size { get; set; }

    private MatrixSpan Matrix => new(_matrix, Size, Size);

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _stride = MatrixSpan.Padded(Size);
        _matrix = MatrixSpan.Allocate(Size, Size);
        _matrix.AsSpan().Fill(1);
        _rows = [.. Enumerable.Range(0, Measurements * _stride).Select(_ => random.NextDouble())];
        _ones = [.. Enumerable.Repeat(1.0, _stride)];
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("product")]
    public void ScalarProduct()
    {
        for (var i = 0; i < Size; i++)
        {
            for (var k = 0; k < Measurements; k++)
            {
                SubtractMultiple(_matrix.AsSpan(i * _stride, Size), _rows[k * _stride + i], _rows.AsSpan(k * _stride, Size));
            }
        }
    }

    [Benchmark]
    [BenchmarkCategory("product")]
    public void VectorProduct()
    {
        var rows = new MatrixSpan(_rows, Measurements, Size);
        MatrixKernels.AddProduct(Matrix, -1, LeftFactor.Transposed(rows), rows);
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("outer")]
    public void ScalarOuter()
    {
        for (var i = 0; i < Size; i++)
        {
            SubtractMultiple(_matrix.AsSpan(i * _stride, Size), _rows[i], _rows.AsSpan(0, Size));
        }
    }

    [Benchmark]
    [BenchmarkCategory("outer")]
    public void VectorOuter() => MatrixKernels.SubtractOuter(Matrix, _rows.AsSpan(0, _stride));

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("scale")]
    public void ScalarScale()
    {
        var d = _ones.AsSpan(0, Size);
        for (var i = 0; i < d.Length; i++)
        {
            var row = _matrix.AsSpan(i * _stride, d.Length);
            var factor = d[i];
            for (var j = 0; j < row.Length; j++)
            {
                row[j] *= factor * d[j];
            }
        }
    }

    [Benchmark]
    [BenchmarkCategory("scale")]
    public void VectorScale() => MatrixKernels.ScaleSymmetrically(Matrix, 0, _ones);

    private static void SubtractMultiple(Span<double> row, double factor, ReadOnlySpan<double> other)
    {
        for (var j = 0; j < row.Length; j++)
        {
            row[j] -= factor * other[j];
        }
    }
}
