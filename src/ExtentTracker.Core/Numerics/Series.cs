using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Numerics;

/// <summary>Functions of a vector of floats, by short series.</summary>
internal static class Series
{
    /// <summary>Exponents stop here, which keeps every product clear of the slow denormal floats.</summary>
    private const float LeastExponent = -34;

    /// <summary>For arguments up to 88, to a relative 4e-6; several times faster than the exact <see cref="Vector.Exp(Vector{float})"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<float> Exp(Vector<float> x)
    {
        // Adding 1.5 * 2^23 rounds to a whole number, and leaves that number in the low bits.
        var shift = new Vector<float>(12582912f);
        var power = Vector.MaxNative(x, new(LeastExponent)) * 1.44269504f;
        var rounded = power + shift;
        var f = power - (rounded - shift);
        var series = Step(Step(Step(Step(Step(new(0.0013333558f), f, 0.0096181291f), f, 0.0555041087f), f, 0.2402265070f), f, 0.6931471806f), f, 1);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(rounded) << 23));
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<float> Step(Vector<float> sum, Vector<float> x, float coefficient) => Vector.MultiplyAddEstimate(sum, x, new(coefficient));
}
