namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>The parameters that both Gaussian process models have, each in its own group.</summary>
internal abstract record GpOptions
{
    /// <summary>Kumru and Özkan's (61): the shape relaxes to its prior.</summary>
    public const string ForgettingFactor = "forgetting_factor";

    /// <summary>Their (20): the shape stays, and its covariance grows in proportion to itself.</summary>
    public const string MaximumEntropy = "maximum_entropy";

    protected GpOptions(double lengthScale) => LengthScale = lengthScale;

    [Parameter(".length_scale", "The angle over which the radius varies; smaller gives sharper shapes.", Unit = "rad", Min = 0.1, Max = 1)]
    public double LengthScale { get; init; }

    [Parameter(".shape_deviation", "How far a shape may depart from the mean in one direction, in half sizes of its box.", Min = 0.01, Max = 10)]
    public double ShapeDeviation { get; init; } = 0.2;

    [Parameter(".radius_deviation", "How far it may depart in all directions at once, in half sizes of its box.", Min = 0, Max = 10)]
    public double RadiusDeviation { get; init; } = 0.1;

    [Parameter(".mean", "The shape assumed where none has been seen, fitted to the object's box.", Choices = [MeanShape.Box, MeanShape.Ellipsoid, MeanShape.Zero])]
    public string Mean { get; init; } = MeanShape.Box;

    [Parameter(".extent_process", "Whether an old shape relaxes to the mean, or stays and only grows uncertain.", Choices = [ForgettingFactor, MaximumEntropy])]
    public string ExtentProcess { get; init; } = ForgettingFactor;

    [Parameter(".forgetting_rate", "How fast it does so.", Unit = "1/s", Min = 0, Max = 10)]
    public double ForgettingRate { get; init; } = 0.01;

    [Parameter(".symmetric", "Whether an object's left side mirrors its right.")]
    public bool Symmetric { get; init; } = true;

    [Parameter(".yaw_only", "Whether objects stay upright on the ground; otherwise they move and turn about all three axes.")]
    public bool YawOnly { get; init; } = true;

    [Parameter(".turn_noise", "How briskly objects change their rate of turn: the root of the angular acceleration's spectral density.", Unit = "rad/s^1.5", Min = 0.001, Max = 10)]
    public double TurnNoise { get; init; } = 0.2;

    [Parameter(".roughness", "How far lidar returns scatter about a smooth surface, beyond the sensor's noise.", Unit = "m", Min = 0, Max = 1)]
    public double Roughness { get; init; } = 0.06;

    [Parameter(".mesh_divisions", "The mesh has 12 times the square of this many triangles.", Min = 2, Max = 32)]
    public int MeshDivisions { get; init; } = 6;
}
