using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tracking;

/// <summary>The confirmed tracks as users see them.</summary>
internal sealed class ObjectList(IReadOnlyList<string> classes)
{
    /// <summary>The error of a box laid around a rounded body, as a share of its diagonal.</summary>
    private const double Roundness = 0.04;

    private static readonly Comparison<TrackedObject> ById = static (a, b) => a.Id.CompareTo(b.Id);
    private readonly List<TrackedObject> _objects = new(4096);

    public IReadOnlyList<TrackedObject> Objects => _objects;

    public void Fill(ReadOnlySpan<Track> tracks)
    {
        _objects.Clear();
        foreach (var track in tracks)
        {
            if (track is { IsConfirmed: true, IsOnEgo: false, Shape.Model: { } model } && (!track.HasChanged || Describe(track, model)))
            {
                var shown = track.Object;
                (shown.Id, shown.ExistenceProbability, track.HasChanged) = (track.Id, track.Existence.Probability, false);
                (shown.Mode, shown.Model, shown.Relevance) = (track.Attention.Mode, track.Attention.Model.Name, track.Attention.Relevance);
                shown.Surface = track.Attention.IsStructure || !shown.IsModelled ? null : model;
                _objects.Add(shown);
            }
        }

        _objects.Sort(ById);
    }

    private static void OutlineBox(in Estimate estimate, List<Vec2> outline)
    {
        var axis = estimate.Orientation.Rotate(new(1, 0, 0)).Xy.Unit;
        Vec2 centre = estimate.Centre.Xy, along = axis * (estimate.Size.X / 2), across = axis.Left * (estimate.Size.Y / 2);
        outline.Clear();
        outline.AddRange(centre + along + across, centre - along + across, centre - along - across, centre + along - across);
    }

    /// <summary>False if neither the model nor the box has a sound estimate.</summary>
    private bool Describe(Track track, IShapeModel model)
    {
        var estimate = model.Estimate;
        estimate = (track.Object.IsModelled = estimate.IsSound) ? estimate : track.Estimate;
        if (!estimate.IsSound)
        {
            return false;
        }

        var (shown, moving, axis) = (track.Object, track.Motion.IsMoving, track.Box.Axis);
        estimate = moving ? estimate with { VelocityCovariance = estimate.VelocityCovariance * track.Shape.VarianceFactor } : ShapeFilter.Standing(estimate);
        shown.IsReversed = estimate.Orientation.Rotate(new(1, 0, 0)).Xy.Dot(axis) < 0 != track.Front.IsBehind;

        // A filter knows the sides that it sees. The centre is also as uncertain as the sides that it does not.
        var unseen = Sym2.FromAxis(axis, track.Box.SizeVariance.X / 4, track.Box.SizeVariance.Y / 4)
            + Sym2.Isotropic(Roundness * Roundness * track.Box.Size.Xy.LengthSquared);
        shown.Estimate = estimate with
        {
            Orientation = shown.IsReversed ? estimate.Orientation * new Quat(0, 0, 1, 0) : estimate.Orientation,
            PositionCovariance = estimate.PositionCovariance + unseen,
        };
        (shown.Class, shown.IsStationary, shown.IsFrontKnown) = (classes[track.Class.Best], !moving, track.Front.IsKnown);
        if (!track.IsTraced || shown.Outline.Count < 3)
        {
            OutlineBox(estimate, shown.Outline);
        }

        return true;
    }
}
