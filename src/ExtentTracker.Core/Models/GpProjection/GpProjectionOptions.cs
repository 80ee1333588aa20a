using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.GpProjection;

[ParameterGroup("gp_projection")]
internal sealed record GpProjectionOptions() : GpOptions(lengthScale: 0.4)
{
    [Parameter("gp_projection.harmonics", "The highest Fourier harmonic kept in each contour. About 4 divided by the length scale keeps all of the kernel that matters.", Min = 2, Max = 32)]
    public int Harmonics { get; init; } = 10;

    [Parameter("gp_projection.periodic_ground", "Whether the outline on the ground looks the same after half a turn.")]
    public bool PeriodicGround { get; init; } = true;

    [Parameter("gp_projection.scale_mean", "For returns from all around an object: how far out they project, as a share of the contour's radius.", Min = 0.1, Max = 1)]
    public double ScaleMean { get; init; } = 5.0 / 6;

    [Parameter("gp_projection.scale_variance", "The variance of that share.", Min = 0, Max = 1)]
    public double ScaleVariance { get; init; } = 1.0 / 18;
}
