using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.GpProjection;

internal sealed record GpProjectionOptions
{
    [Parameter("gp_projection.harmonics", "The highest Fourier harmonic kept in each contour. About 4 divided by the length scale keeps all of the kernel that matters.", Min = 2, Max = 32)]
    public int Harmonics { get; init; } = 10;

    [Parameter("gp_projection.periodic_ground", "Whether the outline on the ground looks the same after half a turn.")]
    public bool PeriodicGround { get; init; } = true;

    [Parameter("gp_projection.scale_mean", "For returns from all around an object: how far out they project, as a share of the contour's radius.", Min = 0.1, Max = 1)]
    public double ScaleMean { get; init; } = 5.0 / 6;

    [Parameter("gp_projection.scale_variance", "The variance of that share.", Min = 0, Max = 1)]
    public double ScaleVariance { get; init; } = 1.0 / 18;

    [Parameter("gp_projection.length_scale", "The angle over which the radius varies; smaller gives sharper shapes.", Unit = "rad", Min = 0.1, Max = 1)]
    public double LengthScale { get; init; } = 0.4;

    [Parameter("gp_projection.shape_deviation", "How far a shape may depart from the mean in one direction, in half sizes of its box.", Min = 0.01, Max = 10)]
    public double ShapeDeviation { get; init; } = 0.2;

    [Parameter("gp_projection.radius_deviation", "How far it may depart in all directions at once, in half sizes of its box.", Min = 0, Max = 10)]
    public double RadiusDeviation { get; init; } = 0.1;

    [Parameter("gp_projection.mean", "The shape assumed where none has been seen, fitted to the object's box.", Choices = [MeanShape.Box, MeanShape.Ellipsoid, MeanShape.Zero])]
    public string Mean { get; init; } = MeanShape.Box;

    [Parameter("gp_projection.extent_process", "Whether an old shape relaxes to the mean, or stays and only grows uncertain.", Choices = [GpSettings.ForgettingFactor, GpSettings.MaximumEntropy])]
    public string ExtentProcess { get; init; } = GpSettings.ForgettingFactor;

    [Parameter("gp_projection.forgetting_rate", "How fast it does so.", Unit = "1/s", Min = 0, Max = 10)]
    public double ForgettingRate { get; init; } = 0.01;

    [Parameter("gp_projection.symmetric", "Whether an object's left side mirrors its right.")]
    public bool Symmetric { get; init; } = true;

    [Parameter("gp_projection.yaw_only", "Whether objects stay upright on the ground; otherwise they move and turn about all three axes.")]
    public bool YawOnly { get; init; } = true;

    [Parameter("gp_projection.turn_noise", "How briskly objects change their rate of turn: the root of the angular acceleration's spectral density.", Unit = "rad/s^1.5", Min = 0.001, Max = 10)]
    public double TurnNoise { get; init; } = 0.2;

    [Parameter("gp_projection.roughness", "How far lidar returns scatter about a smooth surface, beyond the sensor's noise.", Unit = "m", Min = 0, Max = 1)]
    public double Roughness { get; init; } = 0.06;

    [Parameter("gp_projection.mesh_divisions", "The mesh has 12 times the square of this many triangles.", Min = 2, Max = 32)]
    public int MeshDivisions { get; init; } = 6;
}
