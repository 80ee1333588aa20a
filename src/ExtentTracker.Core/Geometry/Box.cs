using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Geometry;

/// <summary>A box along the axes of a body's frame.</summary>
/// <param name="Centre">In that frame.</param>
/// <param name="Size">Full length, width and height.</param>
internal readonly record struct Box(Vec3 Centre, Vec3 Size)
{
    /// <summary>No side is shorter than this, m, even around a single return.</summary>
    public const double MinSize = 0.1;

    /// <summary>Along its length and width, within the frame.</summary>
    public Vec2 CentreVariance { get; init; }

    public Vec2 SizeVariance { get; init; }

    /// <summary>The outward normal of a side: 0 is +x, and the others follow anticlockwise.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vec2 Normal(int side) => new(side == 0 ? 1 : side == 2 ? -1 : 0, side == 1 ? 1 : side == 3 ? -1 : 0);

    /// <summary>How far a side lies from the frame's origin, along its normal.</summary>
    public double Reach(int side) => Centre.Xy.Dot(Normal(side)) + (side % 2 == 0 ? Size.X : Size.Y) / 2;

    /// <summary>How far a point lies outside, in standard deviations of the nearest face and of the point; negative inside. The height is known to a tenth.</summary>
    public double Score(Vec3 point, double noise)
    {
        var (offset, blur) = (point - Centre, noise * noise);
        var along = (Math.Abs(offset.X) - Size.X / 2) / Math.Sqrt(blur + CentreVariance.X + SizeVariance.X / 4);
        var across = (Math.Abs(offset.Y) - Size.Y / 2) / Math.Sqrt(blur + CentreVariance.Y + SizeVariance.Y / 4);
        return Math.Max(Math.Max(along, across), (Math.Abs(offset.Z) - Size.Z / 2) / Math.Sqrt(blur + Size.Z * Size.Z / 100));
    }

    /// <summary>The most that any of its faces lies from that of another box, m.</summary>
    public double DistanceTo(in Box other)
    {
        Vec3 shift = Centre - other.Centre, growth = (Size - other.Size) / 2;
        var along = Math.Abs(shift.X) + Math.Abs(growth.X);
        var across = Math.Abs(shift.Y) + Math.Abs(growth.Y);
        return Math.Max(Math.Max(along, across), Math.Abs(shift.Z) + Math.Abs(growth.Z));
    }
}
