using System.Runtime.InteropServices;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Reading;

namespace ExtentTracker.Core;

/// <summary>One confirmed object, in the fixed frame and SI units. The tracker reuses it: it holds until the next update.</summary>
public sealed class TrackedObject
{
    private Estimate _estimate;

    internal TrackedObject(int classes) => Probabilities = new double[classes];

    /// <summary>Counts up from 1 and is never reused, not even after a reset.</summary>
    public long Id { get; internal set; }

    public double ExistenceProbability { get; internal set; }

    /// <summary>The most probable class.</summary>
    public string Class { get; internal set; } = "unknown";

    /// <summary>In the order of <see cref="Tracker.Classes"/>.</summary>
    public ReadOnlySpan<double> ClassProbabilities => Probabilities;

    /// <summary>The centre and axes of the box, with x along its length.</summary>
    public Pose Pose => new(Estimate.Centre, Estimate.Orientation);

    /// <summary>Full length, width and height.</summary>
    public Vec3 Size => Estimate.Size;

    /// <summary>Over ground; exactly zero when <see cref="IsStationary"/>.</summary>
    public Vec3 Velocity => Estimate.Velocity;

    /// <summary>Over ground; exactly zero when <see cref="IsStationary"/>.</summary>
    public Vec3 Acceleration => Estimate.Acceleration;

    public double YawRate => Estimate.YawRate;

    public Sym2 PositionCovariance => Estimate.PositionCovariance;

    public Sym2 VelocityCovariance => Estimate.VelocityCovariance;

    public double YawVariance => Estimate.YawVariance;

    public double YawRateVariance => Estimate.YawRateVariance;

    public bool IsStationary { get; internal set; }

    /// <summary>Whether x points to the object's front; otherwise it may as well point to its back.</summary>
    public bool IsFrontKnown { get; internal set; }

    /// <summary>The outline on the ground: a simple anticlockwise polygon in the fixed frame, not always convex.</summary>
    public ReadOnlySpan<Vec2> Footprint => CollectionsMarshal.AsSpan(Outline);

    public TrackMode Mode { get; internal set; }

    public string Model { get; internal set; } = "";

    /// <summary>From 0 to 1: how much the object matters to the ego.</summary>
    public double Relevance { get; internal set; }

    internal double[] Probabilities { get; }

    internal List<Vec2> Outline { get; } = new(2 * StructureOutline.MaxKnots);

    internal ref Estimate Estimate => ref _estimate;

    /// <summary>The same in the frame that tracking runs in, which parts from the fixed frame as odometry slips.</summary>
    internal Estimate Tracked { get; set; }

    /// <summary>That of its track when it was described.</summary>
    internal long Revision { get; set; }

    /// <summary>The body whose surface describes the object; null when its footprint does.</summary>
    internal Body? Surface { get; set; }

    /// <summary>Whether the front turned out to lie along the body's negative x axis.</summary>
    internal bool IsReversed { get; set; }

    /// <summary>Takes it from the frame that it was tracked in, which has this pose, to the fixed frame.</summary>
    internal void Carry(Pose frame)
    {
        if (frame == Pose.Identity)
        {
            return;
        }

        Estimate = Estimate.In(frame);
        foreach (ref var corner in CollectionsMarshal.AsSpan(Outline))
        {
            corner = frame.Apply(corner.WithZ(0)).Xy;
        }
    }

    /// <summary>Fills the mesh with the learned surface, in the frame of <see cref="Pose"/>. False, with the mesh empty, for static structure, which has only its footprint.</summary>
    public bool TryBuildMesh(Mesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        mesh.Clear();
        Surface?.BuildMesh(mesh);
        if (IsReversed)
        {
            mesh.TurnAbout();
        }

        return Surface is not null;
    }
}
