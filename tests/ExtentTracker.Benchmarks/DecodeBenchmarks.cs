using System.Numerics;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using ExtentTracker.Ros.Clouds;

namespace ExtentTracker.Benchmarks;

/// <summary>Splitting one block of a cloud's points into columns, beside a scalar loop.</summary>
public class DecodeBenchmarks
{
    private const int Block = 512;

    private readonly byte[] _points = new byte[32 * Block];
    private readonly float[] _x = new float[Block], _y = new float[Block], _z = new float[Block];

    /// <summary>Bytes a point: a bare cloud's, and that of the usual drivers.</summary>
    [Params(16, 32)]
    public int Step { get; set; }

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        var (points, x, y, z, step) = (_points, _x, _y, _z, Step);
        for (var i = 0; i < x.Length; i++)
        {
            var point = MemoryMarshal.Read<Vector3>(points.AsSpan(i * step));
            (x[i], y[i], z[i]) = (point.X, point.Y, point.Z);
        }
    }

    [Benchmark]
    public void Deinterleave() => CloudKernels.Deinterleave(_points, Step, _x, _y, _z);
}
