namespace ExtentTracker.Core.Geometry;

/// <summary>The speeds that tell kinds of road user apart, m/s.</summary>
internal static class RoadUserSpeeds
{
    /// <summary>An adult's usual pace.</summary>
    public const double Walking = 1.4;

    /// <summary>The fastest that people run in traffic.</summary>
    public const double Running = 4;

    /// <summary>Faster than anyone sprints.</summary>
    public const double Driving = 2 * Running;
}
