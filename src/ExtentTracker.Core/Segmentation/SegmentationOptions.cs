namespace ExtentTracker.Core.Segmentation;

internal sealed record SegmentationOptions
{
    [Parameter("segmentation.max_range", "Lidar returns farther than this are ignored.", Unit = "m", Min = 1, Max = 500)]
    public double MaxRange { get; init; } = 120;

    [Parameter("segmentation.tolerance", "The widest gap within one object close to the sensor; it grows with range.", Unit = "m", Min = 0.03, Max = 2)]
    public double Tolerance { get; init; } = 0.3;

    [Parameter("segmentation.ground_clearance", "Returns up to this high above the ground are ground.", Unit = "m", Min = 0.01, Max = 2)]
    public double GroundClearance { get; init; } = 0.22;

    [Parameter("segmentation.max_height", "Returns higher above the ground than this, such as tree crowns and bridges, are ignored.", Unit = "m", Min = 0.2, Max = 1000)]
    public double MaxHeight { get; init; } = 4.2;

    /// <summary>How small the scene is against a road's, judged by the tolerance. It scales the tracker's other distances.</summary>
    public double Scale => Math.Min(1, Tolerance / 0.3);
}
