using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// Shapes are learned in a space where the object's box is the cube from -1 to 1. One kernel then suits a pole and a
/// bus, and the rays from the centre meet long sides squarely.
/// </summary>
internal readonly record struct BoxUnits
{
    /// <summary>Metres. Any thinner, and sensor noise would span the whole cube.</summary>
    private const double SmallestHalf = 0.1;

    private readonly Vec3 _inverse;

    public BoxUnits(Vec3 size)
    {
        Half = new Vec3(Math.Max(size.X / 2, SmallestHalf), Math.Max(size.Y / 2, SmallestHalf), Math.Max(size.Z / 2, SmallestHalf));
        _inverse = new Vec3(1 / Half.X, 1 / Half.Y, 1 / Half.Z);
    }

    /// <summary>Metres for each unit, on each axis.</summary>
    public Vec3 Half { get; }

    public static Vec3 Times(Vec3 a, Vec3 b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);

    public Vec3 FromMetres(Vec3 local) => Times(local, _inverse);
}
