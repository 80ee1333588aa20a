using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>A symmetric 2 x 2 matrix, such as a covariance in the ground plane.</summary>
public readonly record struct Sym2(double Xx, double Xy, double Yy)
{
    internal double Trace => Xx + Yy;

    internal double Determinant => Xx * Yy - Xy * Xy;

    internal bool IsPositiveDefinite => Xx > 0 && Determinant > 0 && double.IsFinite(Trace);

    internal Sym2 Inverse => new Sym2(Yy, -Xy, Xx) * (1 / Determinant);

    [MethodImpl(Compile.Inline)]
    public static Sym2 operator +(Sym2 a, Sym2 b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);

    [MethodImpl(Compile.Inline)]
    public static Sym2 operator *(Sym2 a, double s) => new(a.Xx * s, a.Xy * s, a.Yy * s);

    [MethodImpl(Compile.Inline)]
    public static Vec2 operator *(Sym2 a, Vec2 v) => new(a.Xx * v.X + a.Xy * v.Y, a.Xy * v.X + a.Yy * v.Y);

    internal static Sym2 Isotropic(double variance) => new(variance, 0, variance);

    [MethodImpl(Compile.Inline)]
    internal static Sym2 Outer(Vec2 v) => new(v.X * v.X, v.X * v.Y, v.Y * v.Y);

    /// <summary>The matrix with the given variances along and across a unit axis.</summary>
    internal static Sym2 FromAxis(Vec2 axis, double along, double across) => Outer(axis) * along + Outer(axis.Left) * across;

    /// <summary>The quadratic form: for a unit vector, the variance along it.</summary>
    [MethodImpl(Compile.Inline)]
    internal double Along(Vec2 v) => v.Dot(this * v);

    /// <summary>In the frame whose x axis is the unit vector <paramref name="axis"/>.</summary>
    internal Sym2 Into(Vec2 axis) => new(Along(axis), axis.Dot(this * axis.Left), Along(axis.Left));

    /// <summary>The eigenvalues, and the unit eigenvector of the larger.</summary>
    [MethodImpl(Compile.Inline)]
    internal (Vec2 Axis, double Major, double Minor) Eigen()
    {
        var half = new Vec2((Xx - Yy) / 2, Xy);
        var radius = half.Length;

        // The axis halves the angle of that vector. Of the two ways to write it, one has no cancellation.
        var axis = half.X >= 0 ? new Vec2(radius + half.X, half.Y) : new Vec2(Math.Abs(half.Y), Math.CopySign(radius - half.X, half.Y));
        return (axis.Length is > 0 and var length ? axis / length : new(1, 0), Trace / 2 + radius, Trace / 2 - radius);
    }
}
