using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tracking;

/// <summary>Reads a track's view as a box: its direction, the ends that were really seen, its class, and from that the unseen rest.</summary>
internal sealed class BoxReader(Classifier classifier, double scale)
{
    /// <summary>No road user is longer or wider, m.</summary>
    private const double Longest = 26, Widest = 4.2;

    /// <summary>Whatever shows above this on a walker or a rider is a branch or a wall, m.</summary>
    private const double Tallest = 1.9;

    /// <summary>A smaller outline shows no direction, m.</summary>
    private const double Directed = 0.7;

    /// <summary>The variance of a direction that was not measured.</summary>
    public const double NoDirection = 10;

    /// <summary>Returns the fix, and whether the box has changed its meaning.</summary>
    public (BoxFix Fix, bool Afresh) Read(Track track, View view, SightHistory sights, StreetDirection street)
    {
        var (principal, major, minor) = view.Spread.Eigen();
        if (12 * major > Longest * Longest || 12 * minor > Widest * Widest)
        {
            return (ReadStructure(track, view, principal), true);
        }

        var (box, wasOversize) = (track.Box, track.Extent.IsOversize);
        view.TraceContour();
        var (yaw, yawVariance) = 12 * major > Directed * Directed * scale * scale ? Orient(track, view, street) : (Shapeless(track, street), NoDirection);
        (yaw, yawVariance) = track.AlignWithTravel(yaw, yawVariance);

        var axis = box.Axis;
        var (along, across) = new Ends(view, sights.Current, scale).Read(axis);
        if (Math.Min(along.Seen, across.Seen) > Widest && !track.Motion.HasMoved)
        {
            return (ReadStructure(track, view, principal), true);
        }

        var extent = wasOversize ? ExtentMemory.Unknown : track.Extent;
        var (best, sparse) = (view.Returns > 0.9 * extent.MostReturns, extent.MostReturns < 100);
        var top = track.IsSmallRoadUser && track.Motion.IsSure ? Math.Min(view.Top, Math.Max(extent.Height.Least, Tallest)) : view.Top;
        track.Extent = new(
            extent.Length.Revised(along.Seen, along.Most, best, sparse),
            extent.Width.Revised(across.Seen, across.Most, best, sparse),
            extent.Height.Revised(top, top + sights.Current.Headroom(view.Summit), best, sparse))
        {
            MostReturns = Math.Max(view.Returns, extent.MostReturns),
        };

        var expected = track.Existence.Hits == 0 || wasOversize ? new(double.NaN, double.NaN) : (box.Position - view.Origin.Xy).Into(axis);
        var before = new Vec2(along.Recall(box.Size.X, expected.X), across.Recall(box.Size.Y, expected.Y));
        var turned = classifier.Classify(track.Class, track.Traits(street), out var likeliest);
        var size = turned ? new(track.Class.Size.Y, track.Class.Size.X) : track.Class.Size.Xy;
        var (x, xVariance) = along.Place(size.X, expected.X);
        var (y, yVariance) = across.Place(size.Y, expected.Y);
        if (turned)
        {
            track.Turn();
        }

        // An error in direction swings the centre about the corner that was seen, and sparse beams blur every end.
        var blur = Math.Min(yawVariance, 0.01) * size.LengthSquared / 16 + 1.44e-6 * view.Mean.LengthSquared();
        var fix = new BoxFix
        {
            Centre = (view.Origin.Xy + new Vec2(x, y).OutOf(axis)).WithZ(view.Ground + track.Class.Size.Z / 2),
            CentreCovariance = Sym2.FromAxis(axis, xVariance + blur, yVariance + blur),
            Yaw = yaw + (turned ? Math.PI / 2 : 0),
            YawVariance = yawVariance,
            Size = track.Class.Size,
            SizeVariance = track.Class.SizeVariance,
            Shift = (new Vec2(x, y) - before).OutOf(axis),
        };
        if (likeliest is not null && (track.Existence.Hits < 4 || track.Existence.Hits % 2 == 0))
        {
            // It is judged as the shape that it fits best, whether or not it is believed to be that.
            var (length, width) = (likeliest.Size.X, likeliest.Size.Y);
            var supposed = track.Class.HasPrior ? size : turned ? new(Math.Max(width, size.X), Math.Max(length, size.Y)) : new(Math.Max(length, size.X), Math.Max(width, size.Y));
            var centre = view.Origin.Xy + new Vec2(along.Place(supposed.X, expected.X).Middle, across.Place(supposed.Y, expected.Y).Middle).OutOf(axis);
            var looks = new Appearance(view, sights.Current, centre, box.Axis, turned ? new(supposed.Y, supposed.X) : supposed);
            track.Class.Observe(looks.Weigh(likeliest), view.Returns);
        }

        return (fix, turned || wasOversize);
    }

    private static BoxFix ReadStructure(Track track, View view, Vec2 axis)
    {
        var (min, max) = view.Bounds(axis);
        var size = (max - min + new Vec2(0.1, 0.1)).WithZ(view.Top);
        var centre = view.Origin.Xy + ((min + max) / 2).OutOf(axis);
        track.Extent = new(new(size.X, Ends.Unbounded), new(size.Y, Ends.Unbounded), new(size.Z, Ends.Unbounded)) { IsOversize = true };
        track.Class.Reset();
        track.Motion.Stop();
        track.Box.State.Reset(FreeBody.Yaw, axis.Angle, 0.01);
        return new()
        {
            Centre = centre.WithZ(view.Ground + size.Z / 2),
            CentreCovariance = Sym2.Isotropic(1),
            Yaw = axis.Angle,
            YawVariance = 0.01,
            Size = size,
            SizeVariance = new(1, 1),
            Shift = centre - track.Box.Position,
        };
    }

    /// <summary>A glimpse of something that has never shown a direction is laid along the street.</summary>
    private double Shapeless(Track track, StreetDirection street)
    {
        ref var yaw = ref track.Box.State[FreeBody.Yaw];
        if (!track.Motion.HasMoved && !track.Motion.IsMoving && Math.Max(track.Extent.Length.Least, track.Extent.Width.Least) < 1.5 * Directed * scale)
        {
            yaw += Angles.Wrap(street.Yaw - yaw, Math.PI / 2);
        }

        return yaw;
    }

    /// <summary>Turns the box to the outline's sides, and returns what this scan alone says.</summary>
    private static (double Yaw, double Variance) Orient(Track track, View view, StreetDirection street)
    {
        var state = track.Box.State;
        if (track.Motion.IsMoving)
        {
            var measured = track.Axis.Measure(view, state[FreeBody.Yaw], state.Covariance(FreeBody.Yaw, FreeBody.Yaw));
            if (Math.Pow(measured.Yaw - state[FreeBody.Yaw], 2) > 12 * (measured.Variance + state.Covariance(FreeBody.Yaw, FreeBody.Yaw)))
            {
                // A clear outline overrules a direction that was guessed from a poor one.
                state.Reset(FreeBody.Yaw, measured.Yaw, measured.Variance);
                state.Reset(FreeBody.YawRate, 0, 0.05);
            }

            track.Box.UpdateYaw(measured.Yaw, measured.Variance);
            return measured;
        }

        var standing = track.Axis.Accumulate(view, state[FreeBody.Yaw], street);
        state.Reset(FreeBody.Yaw, standing.Yaw, standing.Variance);
        state.Reset(FreeBody.YawRate, 0, 0.02);
        return standing;
    }
}
