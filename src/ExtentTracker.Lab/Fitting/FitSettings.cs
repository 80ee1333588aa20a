namespace ExtentTracker.Lab.Fitting;

/// <summary>How a fit weighs its examples, and how firmly it is held. A stiffness is one over a variance of log odds. Chosen by the figures of left-out recordings.</summary>
internal sealed record FitSettings
{
    /// <summary>A recorded object counts as so many simulated ones.</summary>
    public double Recorded { get; init; } = Core.T.K('R', 10);

    /// <summary>To miss a road user is this much worse than to name clutter.</summary>
    public double RoadUser { get; init; } = Core.T.K('U', 1);

    /// <summary>The stiffness of each number.</summary>
    public double Shrinkage { get; init; } = Core.T.K('T', 1);

    /// <summary>The stiffness between neighbouring knots.</summary>
    public double Smoothness { get; init; } = Core.T.K('S', 3);

    /// <summary>The stiffness between two classes of the same size.</summary>
    public double Kinship { get; init; } = 3;
}
