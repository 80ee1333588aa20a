using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>What a track is taken for, and the size that this suggests.</summary>
internal sealed class ClassBelief(double[] probabilities)
{
    /// <summary>By class, unknown first.</summary>
    public double[] Probabilities => probabilities;

    /// <summary>The index of the most probable class.</summary>
    public int Best { get; set; }

    /// <summary>Whether <see cref="Size"/> is that of a vehicle, completed behind what was seen.</summary>
    public bool IsVehicle { get; set; }

    /// <summary>Whether <see cref="Size"/> comes from a shape in the dictionary, and not from the returns alone.</summary>
    public bool HasPrior { get; set; }

    public Vec3 Size { get; set; }

    public Vec2 SizeVariance { get; set; }

    /// <summary>Smoothed log odds that the visible surface is a solid body's and not foliage.</summary>
    public double Solidity { get; set; }

    /// <summary>Smoothed log odds that the visible contour is the likeliest shape's.</summary>
    public double Contour { get; set; }

    /// <summary>The sum of the weights in those two means.</summary>
    public double Weight { get; set; }

#if DBG
    public string Debug = "";
#endif

    public void Reset()
    {
        Array.Clear(probabilities);
        probabilities[0] = 1;
        (Best, IsVehicle, HasPrior, Solidity, Contour, Weight) = (0, false, false, 0, 0, 0);
    }
}
