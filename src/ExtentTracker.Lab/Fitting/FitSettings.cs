namespace ExtentTracker.Lab.Fitting;

/// <summary>How a fit weighs its examples, and how firmly it is held. A stiffness is one over a variance of log odds. Chosen by the figures of left-out recordings.</summary>
internal sealed record FitSettings
{
    /// <summary>A recorded object counts as so many simulated ones.</summary>
    public double Recorded { get; init; } = 7;

    /// <summary>A road user counts as so many pieces of clutter. One that is left unnamed is still published, and clutter stays longer in view than a short scene shows.</summary>
    public double RoadUser { get; init; } = 0.6;

    /// <summary>The stiffness of each number.</summary>
    public double Shrinkage { get; init; } = 3;

    /// <summary>The stiffness between neighbouring knots.</summary>
    public double Smoothness { get; init; } = 15;

    /// <summary>The stiffness between two classes of the same size.</summary>
    public double Kinship { get; init; } = 3;
}
