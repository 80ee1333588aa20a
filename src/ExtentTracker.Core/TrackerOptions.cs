using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Models.BSpline;
using ExtentTracker.Core.Models.Gp3d;
using ExtentTracker.Core.Models.GpProjection;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Models.RandomMatrix;
using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core;

/// <summary>The tracker's settings. The defaults suit a car on public roads.</summary>
public sealed record TrackerOptions
{
    [Parameter("model", "The model for every track, or auto to choose by mode.", Choices = ["auto"], NamesModel = true, Live = true)]
    public string Model { get; init; } = "auto";

    [Parameter("max_tracks", "The most objects followed at once; the farthest are left out.", Min = 1, Max = 100_000)]
    public int MaxTracks { get; init; } = 4000;

    [Parameter("acceleration_noise", "How briskly objects change their velocity: the root of the acceleration's spectral density.", Unit = "m/s^1.5", Min = 0.01, Max = 100)]
    public double AccelerationNoise { get; init; } = 1.0;

    [Parameter("threads", "How many threads share a scan. The result is the same for any number.", Min = 1, Max = 64)]
    public int Threads { get; init; } = 1;

    public EgoOptions Ego { get; init; } = new();

    [Parameter("lasting_acceleration", "The share of that which lasts for seconds, and so is estimated as an acceleration.", Min = 0, Max = 1)]
    internal double LastingAcceleration { get; init; } = 0.95;

    /// <summary>What measures a body's motion. Less than all serves to find what each part contributes.</summary>
    internal Measurements Measurements { get; init; } = Measurements.All;

    internal SegmentationOptions Segmentation { get; init; } = new();

    internal ClassificationOptions Classification { get; init; } = new();

    internal PriorityOptions Priority { get; init; } = new();

    internal RandomMatrixOptions RandomMatrix { get; init; } = new();

    internal RectangleOptions Rectangle { get; init; } = new();

    internal Gp3dOptions Gp3d { get; init; } = new();

    internal GpProjectionOptions GpProjection { get; init; } = new();

    internal BSplineOptions BSpline { get; init; } = new();

    internal LinearSplineOptions LinearSpline { get; init; } = new();
}
