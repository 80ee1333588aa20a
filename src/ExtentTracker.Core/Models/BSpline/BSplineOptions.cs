namespace ExtentTracker.Core.Models.BSpline;

internal sealed record BSplineOptions
{
    [Parameter("bspline.control_points", "The control points of the side profile.", Min = 4, Max = 32)]
    public int ControlPoints { get; init; } = 10;

    [Parameter("bspline.degree", "The degree of the profile's curve; at most one less than the control points is used.", Min = 1, Max = 5)]
    public int Degree { get; init; } = 3;

    [Parameter("bspline.surface_noise", "How far a real surface strays from an extruded profile.", Unit = "m", Min = 0.001, Max = 5)]
    public double SurfaceNoise { get; init; } = 0.08;

    [Parameter("bspline.shape_noise", "How fast the control points and the width may drift.", Unit = "m/s^0.5", Min = 0, Max = 5)]
    public double ShapeNoise { get; init; } = 0.02;

    [Parameter("bspline.turn_noise", "How briskly objects change their turn rate: the root of its derivative's spectral density.", Unit = "rad/s^1.5", Min = 0.001, Max = 10)]
    public double TurnNoise { get; init; } = 0.25;
}
