using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Evidence;

/// <summary>The box between one view's ends. It owes nothing to the filter, which lags behind a body that sets off while it is held still.</summary>
internal readonly struct SeenBox
{
    /// <summary>The ends of two views can be compared while their axes differ by less than 6 degrees.</summary>
    private const float Aligned = 0.995f;

    /// <summary>Between the firings of a typical lidar, rad.</summary>
    private const double FiringGap = 0.003;

    /// <summary>How far an end strays, as rings come and go on a bumper, with no opposite end to show that, m.</summary>
    private const double Unchecked = 0.5;

    private readonly Vector2 _axis, _size;

    /// <summary>Of each side, in the order of <see cref="Box.Normal"/>.</summary>
    private readonly Vector4 _slack;
    private readonly Vec2 _centre;

    /// <param name="ends">Of the view.</param>
    /// <param name="axis">Along which they were read.</param>
    public SeenBox(in Ends ends, Vec2 axis)
    {
        var high = new Vec2(ends[0].Point.Dot(axis), ends[1].Point.Dot(axis.Left));
        var low = new Vec2(ends[2].Point.Dot(axis), ends[3].Point.Dot(axis.Left));
        (_centre, _axis, _size) = (((high + low) / 2).OutOf(axis), axis.Narrow(), (high - low).Narrow());
        _slack = new((float)ends[0].Slack, (float)ends[1].Slack, (float)ends[2].Slack, (float)ends[3].Slack);
    }

    /// <summary>Its shift since an earlier view, and the covariance of that. Ends that were not seen, or a size that has changed, make that large.</summary>
    public (Vec2 Shift, Sym2 Error) Since(in SeenBox earlier, double range)
    {
        var (shift, axis) = (_centre - earlier._centre, _axis.Widen());
        if (Vector2.Dot(_axis, earlier._axis) < Aligned)
        {
            return (shift, Sym2.Isotropic(End.Unbounded * End.Unbounded));
        }

        var (along, across) = (Lead(earlier, 0), Lead(earlier, 1));
        var blur = 2 * (ExtentBelief.EndNoise.Squared() + (FiringGap * range).Squared());
        return (shift + new Vec2(along.Shift, across.Shift).OutOf(axis), Sym2.FromAxis(axis, along.Variance + blur, across.Variance + blur));
    }

    /// <summary>How much farther than its centre it has gone along one axis, by the ends that were seen, and the variance of the whole shift.</summary>
    private (double Shift, double Variance) Lead(in SeenBox earlier, int side)
    {
        // Each of two ends lies anywhere within twice the slack, and moves the centre by half of that. Either end may be the one that has grown.
        double growth = _size[side] - earlier._size[side];
        var byBoth = (Worse(side).Squared() + earlier.Worse(side).Squared()) / 6 + growth * growth / 4;

        // An oncoming car may never show its far end. One end serves where it errs by under a metre, and by half as much as both.
        var slacks = _slack * _slack + earlier._slack * earlier._slack;
        var byOne = Math.Min(slacks[side], slacks[side + 2]) / 6 + Unchecked * Unchecked;
        return byOne < Math.Min(1, byBoth / 4) ? (slacks[side] < slacks[side + 2] ? growth / 2 : -growth / 2, byOne) : (0, byBoth);
    }

    private double Worse(int side) => Math.Max(_slack[side], _slack[side + 2]);
}
