namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>For both forms of the rectangle.</summary>
internal sealed record RectangleOptions
{
    [Parameter("rectangle.turn_rate", "A typical turn rate.", Unit = "rad/s", Min = 0.01, Max = 10)]
    public double TurnRate { get; init; } = 0.45;

    [Parameter("rectangle.side_slip", "A typical sideways speed of the rear axle.", Unit = "m/s", Min = 0.01, Max = 10)]
    public double SideSlip { get; init; } = 0.25;

    [Parameter("rectangle.particles", "The number of particles of rectangle_rbpf.", Min = 2, Max = 2000)]
    public int Particles { get; init; } = 100;
}
