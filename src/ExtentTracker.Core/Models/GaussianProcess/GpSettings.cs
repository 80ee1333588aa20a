namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>How a learned shape may change with time.</summary>
internal enum ExtentProcess
{
    /// <summary>Kumru and Özkan's (61): the shape relaxes to its prior.</summary>
    ForgettingFactor,

    /// <summary>Their (20): the shape stays, and its covariance grows in proportion to itself.</summary>
    MaximumEntropy,
}

/// <summary>What the options of both Gaussian process models have in common, apart from their kernels.</summary>
internal sealed record GpSettings(MeanShape Mean, ExtentProcess Process, double ForgettingRate, bool YawOnly, double TurnNoise, double Roughness, int MeshDivisions)
{
    public const string ForgettingFactor = "forgetting_factor";
    public const string MaximumEntropy = "maximum_entropy";

    public static ExtentProcess ProcessNamed(string name) => name.ToLowerInvariant() switch
    {
        ForgettingFactor => ExtentProcess.ForgettingFactor,
        MaximumEntropy => ExtentProcess.MaximumEntropy,
        _ => throw new InputException($"There is no extent_process '{name}'. Choose {ForgettingFactor} or {MaximumEntropy}."),
    };
}
