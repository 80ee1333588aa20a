namespace ExtentTracker.Core;

/// <summary>The ego's footprint in its base frame. Returns from inside it are dropped, and collision risk is measured against it.</summary>
public sealed record EgoOptions
{
    [Parameter("ego.front", "How far the ego reaches ahead of its base frame.", Unit = "m", Min = 0, Max = 50)]
    public double Front { get; init; } = 2.8;

    [Parameter("ego.rear", "How far the ego reaches behind its base frame.", Unit = "m", Min = 0, Max = 50)]
    public double Rear { get; init; } = 1.8;

    [Parameter("ego.width", "The ego's width, mirrors included.", Unit = "m", Min = 0, Max = 20)]
    public double Width { get; init; } = 2.2;
}
