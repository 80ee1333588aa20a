using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>
/// Sections IV-B and IV-C: the least-squares fit of a box to one scan and to the bounding points of its prior. Imposing
/// the conditions one at a time solves the same normal equations as (7), and needs no inverse.
/// </summary>
internal ref struct Adjustment(RectangleBelief belief, ScanContour contour, View view)
{
    // In one scan plane a side lies this far (m) and this askew (rad) from the rectangle's, however many returns it gives.
    private const double Misfit = 0.02, AngleMisfit = 0.01;

    // A line through a real vehicle's returns from all heights may end on a bumper, a wheel or a window, this far in, m.
    // As a whole it moves in and out by less, as the rings climb over the panels.
    private const double PanelSweep = 0.35, PanelDepth = 0.1;

    // Through returns from all heights, a shorter line than this, m, is a curved bumper, a person or a bush, and shows no direction.
    private const double ShortestFlank = 2.5;

    // Normalised innovation squared beyond which a return contradicts the prior.
    private const double Gate = 12;

    // A line turned further than this from every side, rad, is a corner. One this far behind another, m, is a window.
    private const double MostSkew = 0.3, DeepestPanel = 0.2;

    // A line that runs more nearly along the beams than this, rad, does not show which way it faces.
    private const double LeastIncidence = 0.03;

    // Vehicles' corners are rounded to about this share of the half width, and their silhouettes vary by this much, m.
    private const double Rounding = 0.5, SilhouetteMisfit = 0.06;

    private readonly View _view = view;
    private double _misfits;

    private readonly double Time => contour.Moments.Time;

    private readonly BoundingBox Box => belief.BoxAt(Time);

    /// <summary>The variance of where a side appears to be, however many returns it gives.</summary>
    private readonly double SideVariance => contour.IsPlanar ? Misfit * Misfit : PanelDepth * PanelDepth;

    /// <summary>
    /// The contour must have been read from the view. Returns minus twice the logarithm of the likelihood (5), up to a
    /// constant, with each contradiction counted at the gate.
    /// </summary>
    public double Run()
    {
        Span<int> sides = stackalloc int[contour.Lines.Length];
        var seen = Associate(sides);
        _misfits = Gate * sides.Count(-1);
        CancelContradictedSides(sides, seen);
        FitLines(sides);
        if (_view.Coverage == Coverage.Facing)
        {
            FitSilhouette(seen);
        }

        belief.SeenSides = seen;
        return _misfits;
    }

    // The same misfit at its ends turns a short line more than a long one.
    private readonly double SkewVariance(in Line line) =>
        line.AngleVariance + AngleMisfit * AngleMisfit + ((contour.IsPlanar ? Misfit : PanelSweep) / line.Length).Squared();

    // Gives each line its side, or -1. Returns a bit for each side that has one.
    private readonly int Associate(Span<int> sides)
    {
        var (box, seen) = (Box, 0);
        var limit = MostSkew + 2 * Math.Sqrt(belief.State.Covariance(Kinematics.Yaw, Kinematics.Yaw));
        Span<double> outermost = [double.MinValue, double.MinValue, double.MinValue, double.MinValue];
        for (var i = 0; i < sides.Length; i++)
        {
            var line = contour.Lines[i];
            var side = box.SideFacing(line.Normal);
            var edgeOn = _view.Coverage == Coverage.Facing && line.Normal.Dot((_view.Sensor.Xy - line.Centroid).Unit) < LeastIncidence;
            sides[i] = !edgeOn && Math.Abs(box.Skew(side, line.Normal).Value) < limit ? side : -1;
            if (sides[i] >= 0)
            {
                outermost[side] = Math.Max(outermost[side], box.Outside(side, line.Centroid).Value);
                seen |= 1 << side;
            }
        }

        for (var i = 0; i < sides.Length; i++)
        {
            if (sides[i] >= 0 && box.Outside(sides[i], contour.Lines[i].Centroid).Value < outermost[sides[i]] - DeepestPanel)
            {
                sides[i] = -1;
            }
        }

        return seen;
    }

    // A side that the last scan measured cannot have jumped, so there a surprise is motion. Any other side is cancelled
    // when its line is elsewhere, or when returns reach through it: the object was partly hidden.
    private void CancelContradictedSides(scoped ReadOnlySpan<int> sides, int seen)
    {
        for (var side = 0; side < BoundingBox.Sides; side++)
        {
            if ((belief.SeenSides & (1 << side)) != 0)
            {
                continue;
            }

            var (box, hasLine) = (Box, (seen & (1 << side)) != 0);
            var witness = hasLine ? contour.Lines[sides.IndexOf(side)].Centroid : Outermost(box.Normal(side));
            var outside = box.Outside(side, witness);
            var noise = _view.Noise * _view.Noise + SideVariance;
            var variance = belief.VarianceOf(box.Outside(side, box.NearestBoundingPoint(side, witness)), Time) + noise;
            if ((hasLine || outside.Value > 0) && outside.Value * outside.Value > Gate * variance)
            {
                belief.Cancel(side, 100 * outside.Value * outside.Value);
                _misfits += Gate;
                if (!hasLine)
                {
                    // More may still be hidden: as much again as has just appeared.
                    belief.Impose(outside, Time, noise + outside.Value * outside.Value);
                }
            }
        }
    }

    // Directions first: they are linear in the yaw, and the offsets are then linearised about a yaw that is already right.
    private void FitLines(scoped ReadOnlySpan<int> sides)
    {
        for (var i = 0; i < 2 * sides.Length; i++)
        {
            var (line, side) = (contour.Lines[i % sides.Length], sides[i % sides.Length]);
            if (side >= 0 && i < sides.Length && (contour.IsPlanar || line.Length > ShortestFlank))
            {
                Impose(Box.Skew(side, line.Normal), SkewVariance(line));
            }
            else if (side >= 0 && i >= sides.Length)
            {
                Impose(Box.Outside(side, line.Centroid), line.OffsetVariance + SideVariance);
            }
        }
    }

    // The outermost beams graze the object, which places the sides that have no line. With no line at all, so does the nearest return.
    private void FitSilhouette(int seen)
    {
        var sensor = _view.Sensor.Xy;
        Graze((contour.Points[0] - sensor).Unit.Left, contour.Points[0]);
        Graze(-(contour.Points[^1] - sensor).Unit.Left, contour.Points[^1]);
        if (seen == 0)
        {
            var towards = (sensor - contour.Moments.Centroid).Unit;
            Graze(towards, Outermost(towards));
        }
    }

    private void Graze(Vec2 outwards, Vec2 point)
    {
        var box = Box;
        if (_view.Ends is { } ends && ends[box.SideFacing(outwards)].Slack > Bound.Seen)
        {
            // No beam went past this end, so it is the edge of a shadow.
            return;
        }

        // The true edge lies anywhere between this beam and the next, which missed.
        var gap = contour.Resolution * (point - _view.Sensor.Xy).Length;
        var edge = box.Beyond(outwards, point + outwards * (gap / 2), Rounding * Math.Min(box.Half.X, box.Half.Y));
        var misfit = contour.IsPlanar ? SilhouetteMisfit : PanelSweep;
        var variance = EvenSpread.Variance(gap) + misfit * misfit + _view.Noise * _view.Noise;
        if (edge.Value < 0 && edge.Value * edge.Value > Gate / 3 * (belief.VarianceOf(edge, Time) + variance))
        {
            // Short of where the object should end: something hides the rest.
            _misfits += Gate / 3;
        }
        else
        {
            Impose(edge, variance);
        }
    }

    private readonly Vec2 Outermost(Vec2 direction)
    {
        var outermost = contour.Points[0];
        foreach (var point in contour.Points)
        {
            outermost = (point - outermost).Dot(direction) > 0 ? point : outermost;
        }

        return outermost;
    }

    // Beyond the gate a misfit counts by its logarithm, as under a Student's t.
    private void Impose(in Condition condition, double variance)
    {
        var normalised = belief.Impose(condition, Time, variance);
        _misfits += normalised < Gate ? normalised : Gate * (1 + Math.Log(normalised / Gate));
    }
}
