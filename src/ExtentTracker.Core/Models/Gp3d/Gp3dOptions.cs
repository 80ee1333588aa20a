using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.Gp3d;

[ParameterGroup("gp3d")]
internal sealed record Gp3dOptions() : GpOptions(lengthScale: 0.42)
{
    [Parameter("gp3d.degree", "The highest degree of spherical harmonic kept. About 4 divided by the length scale keeps all of the kernel that matters.", Min = 2, Max = 16)]
    public int Degree { get; init; } = 8;
}
