using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Ros.Clouds;

/// <summary>The per-point loops of decoding.</summary>
internal static class CloudKernels
{
    /// <summary>Splits triples of floats, <paramref name="step"/> bytes apart, into columns of equal length.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void Deinterleave(ReadOnlySpan<byte> points, int step, Span<float> x, Span<float> y, Span<float> z)
    {
        var count = x.Length;
        ref var source = ref MemoryMarshal.GetReference(points[..((count - 1) * step + 3 * sizeof(float))]);
        ref var xs = ref MemoryMarshal.GetReference(x);
        ref var ys = ref MemoryMarshal.GetReference(y[..count]);
        ref var zs = ref MemoryMarshal.GetReference(z[..count]);
        var i = 0;

        // A point fills one 128-bit register, whatever the machine's width. Each load takes in the four bytes after z,
        // so the last point is left to the scalar loop.
        for (; Vector128.IsHardwareAccelerated && i + 4 < count; i += 4)
        {
            ref var first = ref Unsafe.Add(ref source, (nint)i * step);
            Cache.FetchAhead(first);
            var (xz01, y01) = Unzip(Load(ref first, 0), Load(ref first, step));
            var (xz23, y23) = Unzip(Load(ref first, 2 * step), Load(ref first, 3 * step));
            var (x4, z4) = Unzip(xz01, xz23);
            x4.AsSingle().StoreUnsafe(ref xs, (nuint)i);
            Unzip(y01, y23).Even.AsSingle().StoreUnsafe(ref ys, (nuint)i);
            z4.AsSingle().StoreUnsafe(ref zs, (nuint)i);
        }

        for (; i < count; i++)
        {
            var point = MemoryMarshal.Read<Vector3>(points[(i * step)..]);
            (x[i], y[i], z[i]) = (point.X, point.Y, point.Z);
        }
    }

    /// <summary>Zeroes the times that are NaN or beyond the limit either way, and returns the range of them all and zero.</summary>
    [MethodImpl(Compile.AtStart)]
    public static (float Min, float Max) LimitTimes(Span<float> times, float limit)
    {
        var (lows, highs) = (Vector<float>.Zero, Vector<float>.Zero);
        foreach (ref var block in MemoryMarshal.Cast<float, Vector<float>>(times))
        {
            block = Vector.ConditionalSelect(Vector.LessThanOrEqual(Vector.Abs(block), new(limit)), block, Vector<float>.Zero);
            (lows, highs) = (Vector.MinNative(lows, block), Vector.MaxNative(highs, block));
        }

        float min = 0, max = 0;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            (min, max) = (Math.Min(min, lows[lane]), Math.Max(max, highs[lane]));
        }

        foreach (ref var time in times[^(times.Length % Vector<float>.Count)..])
        {
            time = Math.Abs(time) <= limit ? time : 0;
            (min, max) = (Math.Min(min, time), Math.Max(max, time));
        }

        return (min, max);
    }

    /// <summary>Gives the points in the frame that has this pose among them. A point of all zeros means no return, and stays so.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void MoveInto(Pose frame, PointBuffer points)
    {
        var into = new FrameChange(frame);
        var xs = MemoryMarshal.Cast<float, Vector<float>>(points.X);
        var ys = MemoryMarshal.Cast<float, Vector<float>>(points.Y);
        var zs = MemoryMarshal.Cast<float, Vector<float>>(points.Z);
        for (var i = 0; i < xs.Length; i++)
        {
            (xs[i], ys[i], zs[i]) = into.Apply(xs[i], ys[i], zs[i]);
        }

        for (var i = xs.Length * Vector<float>.Count; i < points.Count; i++)
        {
            var (x, y, z) = into.Apply(new(points.X[i]), new(points.Y[i]), new(points.Z[i]));
            (points.X[i], points.Y[i], points.Z[i]) = (x[0], y[0], z[0]);
        }
    }

    private static Vector128<uint> Load(ref byte source, int offset) => Vector128.LoadUnsafe(ref source, (nuint)offset).AsUInt32();

    [MethodImpl(Compile.Inline)]
    private static (Vector128<uint> Even, Vector128<uint> Odd) Unzip(Vector128<uint> a, Vector128<uint> b) => Sse.IsSupported
        ? (Sse.Shuffle(a.AsSingle(), b.AsSingle(), 0b10_00_10_00).AsUInt32(), Sse.Shuffle(a.AsSingle(), b.AsSingle(), 0b11_01_11_01).AsUInt32())
        : (Vector128.Narrow(a.AsUInt64(), b.AsUInt64()), Vector128.Narrow(a.AsUInt64() >>> 32, b.AsUInt64() >>> 32));

    /// <summary>The origin is subtracted first, and in two parts, so that a far one costs no precision.</summary>
    private readonly struct FrameChange(Pose frame)
    {
        private readonly Vector3 _origin = Single(frame.Position);
        private readonly Vector3 _rest = Single(frame.Position - new Vec3((float)frame.Position.X, (float)frame.Position.Y, (float)frame.Position.Z));
        private readonly Vector3 _xAxis = Single(frame.Orientation.Rotate(new(1, 0, 0)));
        private readonly Vector3 _yAxis = Single(frame.Orientation.Rotate(new(0, 1, 0)));
        private readonly Vector3 _zAxis = Single(frame.Orientation.Rotate(new(0, 0, 1)));

        [MethodImpl(Compile.Inline)]
        public (Vector<float> X, Vector<float> Y, Vector<float> Z) Apply(Vector<float> x, Vector<float> y, Vector<float> z)
        {
            var isReturn = ~Vector.IsZero(x | y | z);
            x = (x - new Vector<float>(_origin.X) - new Vector<float>(_rest.X)) & isReturn;
            y = (y - new Vector<float>(_origin.Y) - new Vector<float>(_rest.Y)) & isReturn;
            z = (z - new Vector<float>(_origin.Z) - new Vector<float>(_rest.Z)) & isReturn;
            return (x * _xAxis.X + y * _xAxis.Y + z * _xAxis.Z, x * _yAxis.X + y * _yAxis.Y + z * _yAxis.Z, x * _zAxis.X + y * _zAxis.Y + z * _zAxis.Z);
        }

        private static Vector3 Single(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z);
    }
}
