using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>A 3 x 3 matrix, by its rows.</summary>
internal readonly record struct Mat3(Vec3 A, Vec3 B, Vec3 C)
{
    public Mat3 Transposed => new(new(A.X, B.X, C.X), new(A.Y, B.Y, C.Y), new(A.Z, B.Z, C.Z));

    public Mat3 Inverse => new Mat3(B.Cross(C), C.Cross(A), A.Cross(B)).Transposed * (1 / A.Dot(B.Cross(C)));

    public static Mat3 operator +(Mat3 a, Mat3 b) => new(a.A + b.A, a.B + b.B, a.C + b.C);

    public static Mat3 operator -(Mat3 a, Mat3 b) => a + b * -1;

    public static Mat3 operator *(Mat3 a, double s) => new(a.A * s, a.B * s, a.C * s);

    public static Vec3 operator *(Mat3 a, Vec3 v) => new(a.A.Dot(v), a.B.Dot(v), a.C.Dot(v));

    public static Mat3 operator *(Mat3 a, Mat3 b) => new(b.Transposed * a.A, b.Transposed * a.B, b.Transposed * a.C);

    public static Mat3 Diagonal(double a, double b, double c) => new(new(a, 0, 0), new(0, b, 0), new(0, 0, c));

    public static Mat3 Outer(Vec3 v) => new(v * v.X, v * v.Y, v * v.Z);
}
