using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Motion;

/// <summary>What free space says of an object over one span of time.</summary>
/// <param name="Still">If it stood still.</param>
/// <param name="Moved">If it moved as its filter says. Asked only when standing still was contradicted, or is not believed.</param>
/// <param name="Expected">The share of its outline that this motion would have taken off its old place.</param>
internal readonly record struct Hearing(Testimony Still, Testimony Moved, double Expected)
{
    public bool RefutesMotion => Moved.Free - Still.Free >= 3 && Moved.Occupied <= Still.Occupied;
}

/// <summary>Tests standing against moving: the object's outline now against an earlier scan, and its earlier outline against this scan.</summary>
/// <param name="view">The object now.</param>
/// <param name="current">This scan.</param>
/// <param name="velocity">The filter's.</param>
/// <param name="moving">Whether it is believed to move.</param>
/// <param name="margin">Range noise and pose error, m.</param>
internal readonly ref struct Trial(View view, RangeImage current, Vec2 velocity, double margin, bool moving)
{
    public Hearing Hear(in Witnesses now, RangeImage then, in Witnesses earlier)
    {
        var travel = velocity * (current.Time - (double.IsNaN(then.Time) ? earlier.Time : then.Time));
        var still = now.Ask(then, margin) + earlier.Ask(current, margin);
        var moved = still.Free == 0 && !moving ? default : now.Ask(then, margin, -travel) + earlier.Ask(current, margin, velocity * (current.Time - earlier.Time));
        return new(still, moved, ShareDisplaced(travel));
    }

    /// <summary>Sliding along itself, an outline changes only at its ends.</summary>
    private double ShareDisplaced(Vec2 travel)
    {
        var blur = margin + 0.006 * view.Range;
        if (travel.LengthSquared < blur * blur)
        {
            return 0;
        }

        var (axis, major, _) = view.Spread.Eigen();
        var length = Math.Sqrt(12 * Math.Max(major, 0)) + 0.2;
        var depth = Math.Max(0.3, 0.3 * length * Math.Abs(view.Mean.Widen().Unit.Dot(axis)));
        return Math.Min(Math.Max((travel.Length - blur) / length, (Math.Abs(travel.Cross(axis)) - blur) / depth), 1);
    }
}
