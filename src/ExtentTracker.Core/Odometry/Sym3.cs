using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>A symmetric 3 x 3 matrix without negative eigenvalues, such as the spread of some points.</summary>
internal readonly record struct Sym3(double Xx, double Xy, double Xz, double Yy, double Yz, double Zz)
{
    [MethodImpl(Compile.Inline)]
    public static Sym3 operator +(Sym3 a, Sym3 b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Xz + b.Xz, a.Yy + b.Yy, a.Yz + b.Yz, a.Zz + b.Zz);

    [MethodImpl(Compile.Inline)]
    public static Sym3 Outer(Vec3 v, double gain) => new(gain * v.X * v.X, gain * v.X * v.Y, gain * v.X * v.Z, gain * v.Y * v.Y, gain * v.Y * v.Z, gain * v.Z * v.Z);

    public Vec3 Times(Vec3 v) => new(Xx * v.X + Xy * v.Y + Xz * v.Z, Xy * v.X + Yy * v.Y + Yz * v.Z, Xz * v.X + Yz * v.Y + Zz * v.Z);

    /// <summary>By the trigonometric solution of the characteristic cubic.</summary>
    [MethodImpl(Compile.AtStart)]
    public (double Least, double Middle, double Most) Eigenvalues()
    {
        var mean = (Xx + Yy + Zz) / 3;
        double x = Xx - mean, y = Yy - mean, z = Zz - mean;
        var square = (x * x + y * y + z * z + 2 * (Xy * Xy + Xz * Xz + Yz * Yz)) / 6;
        var radius = Math.Sqrt(square);
        var determinant = x * (y * z - Yz * Yz) - Xy * (Xy * z - Yz * Xz) + Xz * (Xy * Yz - y * Xz);
        var cos = CosineOfThird(Math.Clamp(determinant / (2 * square * radius + double.Epsilon), -1, 1));
        var sin = Math.Sqrt(3 * Math.Max(1 - cos * cos, 0));
        return (mean - radius * (cos + sin), mean - radius * (cos - sin), mean + 2 * radius * cos);
    }

    /// <summary>The unit eigenvector of an eigenvalue that is not repeated.</summary>
    [MethodImpl(Compile.AtStart)]
    public Vec3 Eigenvector(double value)
    {
        // It is at right angles to every row of the shifted matrix. The longest cross product is the most exact.
        Vec3 x = new(Xx - value, Xy, Xz), y = new(Xy, Yy - value, Yz), z = new(Xz, Yz, Zz - value);
        Vec3 a = x.Cross(y), b = x.Cross(z), c = y.Cross(z);
        var longer = a.LengthSquared > b.LengthSquared ? a : b;
        var longest = longer.LengthSquared > c.LengthSquared ? longer : c;
        return longest.LengthSquared > 0 ? longest * (1 / longest.Length) : new(0, 0, 1);
    }

    /// <summary>Three orthonormal eigenvectors in no particular order, even where eigenvalues are repeated.</summary>
    public void Axes(Span<Vec3> axes)
    {
        var (least, middle, most) = Eigenvalues();
        var lone = Eigenvector(most - middle > middle - least ? most : least);
        var u = lone.Cross(Math.Abs(lone.X) < 0.5 ? new(1, 0, 0) : new(0, 1, 0)).Unit;
        var v = lone.Cross(u);
        var turn = new Sym2(u.Dot(Times(u)), u.Dot(Times(v)), v.Dot(Times(v))).Eigen().Axis;
        (axes[0], axes[1], axes[2]) = (lone, u * turn.X + v * turn.Y, v * turn.X - u * turn.Y);
    }

    /// <summary>The cosine of a third of the angle with this cosine, in a fraction of the time that the two trigonometric functions take.</summary>
    [MethodImpl(Compile.Inline)]
    private static double CosineOfThird(double cosine)
    {
        // With the result as 1/2 + d, the triple-angle formula is d sqrt(6 + 4 d) = s, which is smooth and suits Newton's method.
        var s = Math.Sqrt(1 + cosine);
        var d = s * (0.408 - 0.039 * s);
        for (var i = 0; i < 2; i++)
        {
            var root = Math.Sqrt(6 + 4 * d);
            d -= (d * root - s) * root / (6 + 6 * d);
        }

        return 0.5 + d;
    }
}
