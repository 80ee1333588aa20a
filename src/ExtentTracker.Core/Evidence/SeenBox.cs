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

    private readonly Vector2 _axis, _size, _slack;

    /// <param name="ends">Of the view.</param>
    /// <param name="axis">Along which they were read.</param>
    public SeenBox(in Ends ends, Vec2 axis)
    {
        var high = new Vec2(ends[0].Point.Dot(axis), ends[1].Point.Dot(axis.Left));
        var low = new Vec2(ends[2].Point.Dot(axis), ends[3].Point.Dot(axis.Left));
        Centre = ((high + low) / 2).OutOf(axis);
        (_axis, _size) = (axis.Narrow(), (high - low).Narrow());
        _slack = new Vec2(Math.Max(ends[0].Slack, ends[2].Slack), Math.Max(ends[1].Slack, ends[3].Slack)).Narrow();
    }

    public Vec2 Centre { get; }

    /// <summary>The covariance of its centre's shift since an earlier view. An end that was not seen, or a size that has changed, makes that large.</summary>
    public Sym2 ErrorSince(in SeenBox earlier, double range)
    {
        if (Vector2.Dot(_axis, earlier._axis) < Aligned)
        {
            return Sym2.Isotropic(End.Unbounded * End.Unbounded);
        }

        // Each of two ends lies anywhere within twice the slack, and moves the centre by half of that. Either end may be the one that has grown.
        var growth = _size - earlier._size;
        var variance = (_slack * _slack + earlier._slack * earlier._slack) / 6 + growth * growth / 4;
        var blur = 2 * (ExtentBelief.EndNoise.Squared() + (FiringGap * range).Squared());
        return Sym2.FromAxis(_axis.Widen(), variance.X + blur, variance.Y + blur);
    }
}
