using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Bodies;

/// <summary>What one view said of a body's position.</summary>
/// <param name="Surprise">The normalised innovation squared for each degree of freedom: about 1 when it moves as predicted.</param>
/// <param name="Error">The covariance of that measurement alone, m^2; huge in a direction that the view did not constrain.</param>
internal readonly record struct Fit(double Surprise, Sym2 Error)
{
    /// <summary>The variance of what was not measured, m^2.</summary>
    public const double Unmeasured = 1e4;

    /// <summary>The share of the view that lay on the remembered surface; null if there was none to compare it with.</summary>
    public double? Overlap { get; init; }

    public static Fit None => new(0, Sym2.Isotropic(Unmeasured));

    /// <summary>From the position's correction and its covariance before and after, whatever equations made the update.</summary>
    public static Fit Of(Vec2 correction, Sym2 before, Sym2 after)
    {
        // A consistent filter's correction has the covariance that the update took away, which may be singular.
        const double Regulariser = 1e-6;
        var taken = before * (1 + Regulariser) + after * -1;
        var gained = after.Inverse * (1 + Regulariser) + before.Inverse * -1 + Sym2.Isotropic(1 / Unmeasured);
        return taken.IsPositiveDefinite && gained.IsPositiveDefinite ? new(taken.Inverse.Along(correction) / 2, gained.Inverse) : None;
    }
}
