using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ExtentTracker.Core.Numerics;

/// <summary>Reads columns of numbers as vectors, which costs one bounds check for each where a slice would cost three.</summary>
internal static class Vectorised
{
    /// <summary>The least length that holds so many floats or integers in whole vectors.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Whole(int count) => (count + Vector<float>.Count - 1) & -Vector<float>.Count;

    [MethodImpl(Compile.Inline)]
    public static Span<Vector<T>> Vectors<T>(this Span<T> column)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(column);

    [MethodImpl(Compile.Inline)]
    public static Span<Vector<T>> Vectors<T>(this T[] column, int start, int count)
        where T : struct => column.AsSpan(start, count).Vectors();

    /// <summary>a b + c, in one step where the processor can.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<float> MultiplyAdd(Vector<float> a, Vector<float> b, Vector<float> c) => Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>A bit for each lane of a comparison that holds, the first lane lowest.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint Bits(this Vector<int> mask) =>
        Vector<int>.Count == 4 ? mask.AsVector128().ExtractMostSignificantBits()
        : Vector<int>.Count == 8 ? mask.AsVector256().ExtractMostSignificantBits()
        : (uint)mask.AsVector512().ExtractMostSignificantBits();
}
