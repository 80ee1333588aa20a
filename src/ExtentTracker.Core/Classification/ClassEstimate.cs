using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>What a track is taken for, and the size that this suggests.</summary>
internal readonly record struct ClassEstimate
{
    /// <summary>The index of the most probable class; 0 is unknown.</summary>
    public int Best { get; init; }

    /// <summary>The probability that it is a road user of any class.</summary>
    public double Plausibility { get; init; }

    /// <summary>The same by its size and looks alone, as if it had not been seen to move.</summary>
    public double Resemblance { get; init; }

    /// <summary>Whether <see cref="Size"/> is that of a vehicle, completed behind what was seen.</summary>
    public bool IsVehicle { get; init; }

    /// <summary>Whether <see cref="Size"/> comes from a shape in the dictionary, and not from the returns alone.</summary>
    public bool HasPrior { get; init; }

    /// <summary>Whether its length lies across its box. The size is then for the box after a quarter turn.</summary>
    public bool IsCrosswise { get; init; }

    public Vec3 Size { get; init; }

    public Vec2 SizeVariance { get; init; }

    /// <summary>As in <see cref="Traits"/>, for the box after any quarter turn.</summary>
    public double Lengthwise { get; init; }
}
