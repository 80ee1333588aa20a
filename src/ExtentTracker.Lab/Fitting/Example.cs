using ExtentTracker.Core;
using ExtentTracker.Core.Classification;

namespace ExtentTracker.Lab.Fitting;

/// <summary>A class that a track's size left open, and the track's features as that class.</summary>
/// <param name="Class">Its index among the dictionary's classes.</param>
/// <param name="LogWeight">Of the class in the dictionary.</param>
/// <param name="Values">All features.</param>
internal sealed record Option(int Class, float LogWeight, FeatureValues Values);

/// <summary>One track in one scan, and what it really was.</summary>
/// <param name="Sensor">Whose table judges it.</param>
/// <param name="Options">At least one.</param>
/// <param name="Class">The index of its label's class; 0 for none.</param>
/// <param name="MayBeUnknown">Whether "unknown" is right too, as for a fragment of a road user, or one that has merged with a wall.</param>
/// <param name="Weight">How much it counts.</param>
internal sealed record Example(SensorKind Sensor, Option[] Options, int Class, bool MayBeUnknown, double Weight = 1)
{
    /// <summary>The chance that it would have no label if it were a road user. Above zero only for one that has none.</summary>
    public double Overlooked { get; init; }
}
