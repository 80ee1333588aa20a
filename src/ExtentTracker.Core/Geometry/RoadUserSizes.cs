namespace ExtentTracker.Core.Geometry;

/// <summary>The sizes that tell kinds of road user apart, whatever the dictionary holds, m.</summary>
internal static class RoadUserSizes
{
    /// <summary>From heel to toe in a long step. What is longer has wheels.</summary>
    public const double Stride = 1.25;

    public const double ShortestBicycle = 1.4, ShortestCar = 2.5, NarrowestCar = 1.5;

    /// <summary>What is longer is a lorry, a bus or a wall.</summary>
    public const float LongestCar = 6;

    /// <summary>The longest rigid vehicles on a street, trams.</summary>
    public const double LongestVehicle = 45;

    /// <summary>Taller than any car or van.</summary>
    public const double LorryHeight = 2.7;

    /// <summary>How far a car's windows rise above its waist.</summary>
    public const double WindowHeight = 0.4;
}
