using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>What a shape is learned from: a view, or remembered returns.</summary>
internal readonly ref struct Returns
{
    private static readonly BodyFrame Unmoved = new(default, default, new(1, 0), 0);

    public required ReadOnlySpan<SurfacePoint> Points { get; init; }

    /// <summary>Of the body that they were seen on. Null for remembered ones, which are in its frame already and say nothing of its pose.</summary>
    public Kinematics? Kinematics { get; init; }

    public Vec3 Sensor { get; init; }

    public double Noise { get; init; }

    public Coverage Coverage { get; init; }

    public BodyFrame Frame => Kinematics?.Frame ?? Unmoved;

    public static Returns Of(in View view, Kinematics kinematics) =>
        new() { Points = view.Points, Kinematics = kinematics, Sensor = view.Sensor, Noise = view.Noise, Coverage = view.Coverage };
}
