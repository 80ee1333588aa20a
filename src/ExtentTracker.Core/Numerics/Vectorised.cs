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

    [MethodImpl(Compile.Inline)]
    public static Vector<int> Below(this Vector<float> value, float limit) => Vector.LessThan(value, new(limit));

    [MethodImpl(Compile.Inline)]
    public static Vector<int> Above(this Vector<float> value, float limit) => Vector.GreaterThan(value, new(limit));

    /// <summary>The value in the lanes where a comparison holds, and zero in the others.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<float> Where(this Vector<float> value, Vector<int> mask) => value & Vector.AsVectorSingle(mask);

    /// <summary>Rounded to about a thousandth. Such values add up exactly as far as 16,384, so their sum does not depend on the vectors' width.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<float> Coarsened(this Vector<float> value) => Vector.Round(value * 1024) * (1f / 1024);

    /// <summary>The largest of the lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public static float Highest(this Vector<float> lanes)
    {
        var eight = Vector<float>.Count > 8 ? Vector256.MaxNative(lanes.AsVector512().GetLower(), lanes.AsVector512().GetUpper()) : lanes.AsVector256();
        var four = Vector<float>.Count > 4 ? Vector128.MaxNative(eight.GetLower(), eight.GetUpper()) : lanes.AsVector128();
        var two = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(two[0], two[1]);
    }

    [MethodImpl(Compile.Inline)]
    public static float Lowest(this Vector<float> lanes) => -Highest(-lanes);

    /// <summary>A bit for each lane of a comparison that holds, the first lane lowest.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint Bits(this Vector<int> mask) =>
        Vector<int>.Count == 4 ? mask.AsVector128().ExtractMostSignificantBits()
        : Vector<int>.Count == 8 ? mask.AsVector256().ExtractMostSignificantBits()
        : (uint)mask.AsVector512().ExtractMostSignificantBits();
}
