using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>A point or direction in the ground plane.</summary>
public readonly record struct Vec2(double X, double Y)
{
    public double LengthSquared => X * X + Y * Y;

    public double Length => Math.Sqrt(LengthSquared);

    internal double Angle => Math.Atan2(Y, X);

    /// <summary>This vector turned a quarter turn anticlockwise.</summary>
    internal Vec2 Left => new(-Y, X);

    /// <summary>The unit vector along this one; the x axis for a zero vector.</summary>
    internal Vec2 Unit => Length is > 1e-12 and var length ? this / length : new(1, 0);

    [MethodImpl(Compile.Inline)]
    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(Compile.Inline)]
    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(Compile.Inline)]
    public static Vec2 operator -(Vec2 a) => new(-a.X, -a.Y);

    [MethodImpl(Compile.Inline)]
    public static Vec2 operator *(Vec2 a, double s) => new(a.X * s, a.Y * s);

    [MethodImpl(Compile.Inline)]
    public static Vec2 operator /(Vec2 a, double s) => new(a.X / s, a.Y / s);

    internal static Vec2 FromAngle(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(cos, sin);
    }

    internal double Dot(Vec2 other) => X * other.X + Y * other.Y;

    internal double Cross(Vec2 other) => X * other.Y - Y * other.X;

    /// <summary>Coordinates in the frame whose x axis is the unit vector <paramref name="axis"/>.</summary>
    [MethodImpl(Compile.Inline)]
    internal Vec2 Into(Vec2 axis) => new(Dot(axis), axis.Cross(this));

    /// <summary>The inverse of <see cref="Into"/>.</summary>
    [MethodImpl(Compile.Inline)]
    internal Vec2 OutOf(Vec2 axis) => axis * X + axis.Left * Y;

    internal Vec3 WithZ(double z) => new(X, Y, z);

    /// <summary>In single precision, which is enough only about a nearby origin.</summary>
    [MethodImpl(Compile.Inline)]
    internal Vector2 Narrow() => new((float)X, (float)Y);
}

internal static class VectorExtensions
{
    [MethodImpl(Compile.Inline)]
    public static Vec2 Widen(this Vector2 vector) => new(vector.X, vector.Y);

    [MethodImpl(Compile.Inline)]
    public static Vec3 Widen(this Vector3 vector) => new(vector.X, vector.Y, vector.Z);
}
