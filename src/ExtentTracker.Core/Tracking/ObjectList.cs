using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Tracking;

/// <summary>The confirmed tracks as users see them.</summary>
internal sealed class ObjectList(IReadOnlyList<string> classes)
{
    /// <summary>The error of a box laid around a rounded body, as a share of its diagonal.</summary>
    private const double Roundness = 0.025;

    private static readonly Comparison<TrackedObject> ById = static (a, b) => a.Id.CompareTo(b.Id);

    private readonly List<TrackedObject> _objects = new(4096);
    private Pose _frame = Pose.Identity;

    public IReadOnlyList<TrackedObject> Objects => _objects;

    /// <param name="tracks">All of them.</param>
    /// <param name="frame">The pose, in the fixed frame, of the one that they are tracked in.</param>
    public void Fill(ReadOnlySpan<Track> tracks, Pose frame)
    {
        (var hasShifted, _frame) = (frame != _frame, frame);
        _objects.Clear();
        foreach (var track in tracks)
        {
            if (track is { IsConfirmed: true, IsOnEgo: false })
            {
                var shown = track.Object;
                if (shown.Revision != track.Revision || hasShifted)
                {
                    Describe(track, shown);
                }

                (shown.Id, shown.ExistenceProbability) = (track.Id, track.Existence.Probability);
                (shown.Mode, shown.Model, shown.Relevance) = (track.Attention.Mode, track.Attention.Model.Name, track.Attention.Relevance);
                _objects.Add(shown);
            }
        }

        _objects.Sort(ById);
    }

    private static void OutlineBox(in Estimate estimate, Vec2 axis, List<Vec2> outline)
    {
        Vec2 centre = estimate.Centre.Xy, along = axis * (estimate.Size.X / 2), across = axis.Left * (estimate.Size.Y / 2);
        outline.AddRange(centre + along + across, centre - along + across, centre - along - across, centre + along - across);
    }

    private void Describe(Track track, TrackedObject shown)
    {
        var estimate = track.Estimate;
        (shown.Revision, shown.IsReversed, shown.IsFrontKnown) = (track.Revision, track.Front.IsBehind, track.Front.IsKnown);
        (shown.Class, shown.IsStationary, shown.Surface) = (classes[track.Class.Best], !track.Motion.IsMoving, track.IsTraced ? null : track.Body);
        shown.Estimate = shown.Tracked = estimate with
        {
            Orientation = shown.IsReversed ? estimate.Orientation * new Quat(0, 0, 1, 0) : estimate.Orientation,
            PositionCovariance = estimate.PositionCovariance + Sym2.Isotropic(Roundness * Roundness * estimate.Size.Xy.LengthSquared),
            VelocityCovariance = estimate.VelocityCovariance * (track.Motion.IsMoving ? track.VarianceFactor.Value : 1),
        };
        track.Probabilities.CopyTo(shown.Probabilities, 0);
        shown.Outline.Clear();
        if (track.IsTraced)
        {
            shown.Outline.AddRange(CollectionsMarshal.AsSpan(track.Outline));
        }
        else
        {
            OutlineBox(estimate, track.Axis, shown.Outline);
        }

        shown.Carry(_frame);
    }
}
