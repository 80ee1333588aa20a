using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Numerics;

/// <summary>The normal equations of a weighted least-squares fit of four unknowns.</summary>
internal record struct NormalEquations4(Matrix4x4 Information, Vector4 Gradient)
{
    /// <summary>One residual, which is <paramref name="row"/> times the unknowns.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add(Vector4 row, float residual, float weight)
    {
        var weighted = row * weight;
        Information += Matrix4x4.Create(weighted * row.X, weighted * row.Y, weighted * row.Z, weighted * row.W);
        Gradient += weighted * residual;
    }

    /// <summary>
    /// The covariance of the unknowns, given the information of a prior; false if that leaves them open. By Gauss and Jordan,
    /// which needs no pivoting here. The runtime's inverse is compiled for any processor, and is several times slower.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public readonly bool TryFindCovariance(in Matrix4x4 prior, out Matrix4x4 covariance)
    {
        var sum = Information + prior;
        var (x, y, z, w) = (sum.X, sum.Y, sum.Z, sum.W);
        Sweep(0, ref x, ref y, ref z, ref w);
        Sweep(1, ref y, ref x, ref z, ref w);
        Sweep(2, ref z, ref x, ref y, ref w);
        Sweep(3, ref w, ref x, ref y, ref z);
        covariance = Matrix4x4.Create(x, y, z, w);
        return float.IsFinite(Vector4.Sum(x + y + z + w));
    }

    /// <summary>Takes one unknown out of the other rows. Its column then holds that of the inverse.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Sweep(int k, ref Vector4 pivot, ref Vector4 a, ref Vector4 b, ref Vector4 c)
    {
        pivot = pivot.WithElement(k, 1) / pivot[k];
        (a, b, c) = (a.WithElement(k, 0) - pivot * a[k], b.WithElement(k, 0) - pivot * b[k], c.WithElement(k, 0) - pivot * c[k]);
    }
}
