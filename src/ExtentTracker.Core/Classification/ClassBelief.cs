using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>What a track is taken for, and the size that this suggests.</summary>
internal sealed class ClassBelief(double[] probabilities)
{
    private double _weight;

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

    /// <summary>Log odds from how it has looked, with the fuller and later views counting most.</summary>
    public double Looks { get; private set; }

    public void Observe(double looks, int returns)
    {
        const double Memory = 0.9;
        _weight = Memory * _weight + Math.Sqrt(returns);
        Looks += (looks - Looks) * Math.Sqrt(returns) / _weight;
    }

    public void Reset()
    {
        Array.Clear(probabilities);
        probabilities[0] = 1;
        (Best, IsVehicle, HasPrior, Looks, _weight) = (0, false, false, 0, 0);
    }
}
