using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>A point or direction in space, in doubles because a fixed frame may be UTM.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    public double LengthSquared => Dot(this);

    public double Length => Math.Sqrt(LengthSquared);

    internal Vec2 Xy => new(X, Y);

    internal bool IsFinite => double.IsFinite(X + Y + Z);

    /// <summary>The unit vector along this one; the x axis for a zero vector.</summary>
    internal Vec3 Unit => Length is > 1e-12 and var length ? this / length : new(1, 0, 0);

    [MethodImpl(Compile.Inline)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Compile.Inline)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(Compile.Inline)]
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(Compile.Inline)]
    public static Vec3 operator *(Vec3 a, double s) => new(a.X * s, a.Y * s, a.Z * s);

    [MethodImpl(Compile.Inline)]
    public static Vec3 operator /(Vec3 a, double s) => new(a.X / s, a.Y / s, a.Z / s);

    internal double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(Compile.Inline)]
    internal Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>In single precision, which is enough only about a nearby origin.</summary>
    [MethodImpl(Compile.Inline)]
    internal Vector3 Narrow() => new((float)X, (float)Y, (float)Z);
}
