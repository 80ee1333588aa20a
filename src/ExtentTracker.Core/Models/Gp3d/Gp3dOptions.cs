using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.Gp3d;

internal sealed record Gp3dOptions
{
    [Parameter("gp3d.degree", "The highest degree of spherical harmonic kept. About 4 divided by the length scale keeps all of the kernel that matters.", Min = 2, Max = 16)]
    public int Degree { get; init; } = 10;

    [Parameter("gp3d.length_scale", "The angle over which the radius varies; smaller gives sharper shapes.", Unit = "rad", Min = 0.1, Max = 1)]
    public double LengthScale { get; init; } = 0.35;

    [Parameter("gp3d.shape_deviation", "How far a shape may depart from the mean in one direction, in half sizes of its box.", Min = 0.01, Max = 10)]
    public double ShapeDeviation { get; init; } = 0.2;

    [Parameter("gp3d.radius_deviation", "How far it may depart in all directions at once, in half sizes of its box.", Min = 0, Max = 10)]
    public double RadiusDeviation { get; init; } = 0.1;

    [Parameter("gp3d.mean", "The shape assumed where none has been seen, fitted to the object's box.", Choices = [MeanShape.Box, MeanShape.Ellipsoid, MeanShape.Zero])]
    public string Mean { get; init; } = MeanShape.Box;

    [Parameter("gp3d.extent_process", "Whether an old shape relaxes to the mean, or stays and only grows uncertain.", Choices = [GpSettings.ForgettingFactor, GpSettings.MaximumEntropy])]
    public string ExtentProcess { get; init; } = GpSettings.ForgettingFactor;

    [Parameter("gp3d.forgetting_rate", "How fast it does so.", Unit = "1/s", Min = 0, Max = 10)]
    public double ForgettingRate { get; init; } = 0.01;

    [Parameter("gp3d.symmetric", "Whether an object's left side mirrors its right.")]
    public bool Symmetric { get; init; } = true;

    [Parameter("gp3d.yaw_only", "Whether objects stay upright on the ground; otherwise they move and turn about all three axes.")]
    public bool YawOnly { get; init; } = true;

    [Parameter("gp3d.turn_noise", "How briskly objects change their rate of turn: the root of the angular acceleration's spectral density.", Unit = "rad/s^1.5", Min = 0.001, Max = 10)]
    public double TurnNoise { get; init; } = 0.2;

    [Parameter("gp3d.roughness", "How far lidar returns scatter about a smooth surface, beyond the sensor's noise.", Unit = "m", Min = 0, Max = 1)]
    public double Roughness { get; init; } = 0.06;

    [Parameter("gp3d.mesh_divisions", "The mesh has 12 times the square of this many triangles.", Min = 2, Max = 32)]
    public int MeshDivisions { get; init; } = 6;
}
