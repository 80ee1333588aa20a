using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Extent;

/// <summary>What a view says of a body's pose by its box alone, with no finer shape.</summary>
internal static class BoxMeasurement
{
    /// <summary>Ends that leave the body more play than this only fence it in, and do not place it, m.</summary>
    private const double Placing = 1.2;

    /// <summary>The error of an end that lies anywhere between two firings, as a share of the range.</summary>
    private const double BearingError = 0.0012;

    /// <summary>The nearest radar return lies about this share of the way from a box's centre to its near side.</summary>
    private const double NearSide = 0.8;

    /// <summary>Reflections favour the same few parts, so this share of their spread never averages out.</summary>
    private const double Glint = 0.1;

    /// <summary>How far behind its nearest radar return the centre of a box lies, along a unit line of sight in its frame.</summary>
    public static double Depth(Vec3 size, Vec2 sight) => NearSide * (Math.Abs(sight.X) * size.X + Math.Abs(sight.Y) * size.Y) / 2;

    /// <summary>The displacements of the frame, along its own axes, under which the ends agree with the faces.</summary>
    public static (Vec2 Least, Vec2 Most) Allowed(in BodyFrame frame, in ExtentBelief extent, in Ends ends)
    {
        var (along, across) = (Allowed(frame, extent, ends, 0), Allowed(frame, extent, ends, 1));
        return (new(Math.Min(along.Least, along.Most), Math.Min(across.Least, across.Most)), new(Math.Max(along.Least, along.Most), Math.Max(across.Least, across.Most)));
    }

    /// <summary>How far the ends say that the body lies ahead of its frame or behind it, in the fixed frame; zero unless that is more than both may be off.</summary>
    public static Vec2 Lag(Kinematics kinematics, in ExtentBelief extent, in Ends ends)
    {
        var (least, most) = Allowed(kinematics.Frame, extent, ends, 0);
        var lag = kinematics.Axis * Math.Clamp(0, Math.Min(least, most), Math.Max(least, most));

        // The face was placed by an end too.
        var covariance = kinematics.PositionCovarianceAt(ends.Time) + Sym2.Isotropic(2 * ExtentBelief.EndNoise * ExtentBelief.EndNoise);
        return covariance.Inverse.Along(lag) > Outlier.SquaredDeviations ? lag : default;
    }

    /// <summary>Seen ends: each face lies between the outermost return and the first beam that went past.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void ApplyEnds(Kinematics kinematics, in ExtentBelief extent, in Ends ends, Vec3 sensor, double sway)
    {
        Span<double> row = stackalloc double[Kinematics.PoseSize];
        var blur = ExtentBelief.EndNoise * ExtentBelief.EndNoise + sway * sway + BearingError * BearingError * (sensor.Xy - kinematics.Position).LengthSquared;
        for (var side = 0; side < 2; side++)
        {
            var frame = kinematics.Frame;
            if (Play(frame, extent, ends, side) is (var offset, < double.PositiveInfinity and var variance))
            {
                frame.FillRow(extent.Box.Centre.Xy, ends.Time, Box.Normal(side), row);
                row[Kinematics.Yaw] = row[Kinematics.YawRate] = 0;
                kinematics.State.UpdateRobustly(row, offset, variance + blur);
            }
        }
    }

    /// <summary>Radar: the nearest return marks the near side, and the returns' mean marks the bearing.</summary>
    public static void ApplyNearSide(Kinematics kinematics, in Box box, in View view)
    {
        var (axis, points) = (kinematics.Axis, PointMoments.Of(view.Points, kinematics.Velocity));
        var centre = kinematics.PositionAt(points.Time) + box.Centre.Xy.OutOf(axis);
        var (sight, nearest) = ((points.Centroid - view.Sensor.Xy).Unit, double.PositiveInfinity);
        foreach (var point in view.Points)
        {
            nearest = Math.Min(nearest, (point.Position.Xy - centre).Dot(sight));
        }

        var (depth, breadth) = (Depth(box.Size, sight.Into(axis)), Depth(box.Size, sight.Left.Into(axis)));
        var offset = new Vec2(nearest + depth, (points.Centroid - centre).Dot(sight.Left));
        var spread = Sym2.FromAxis(sight, Glint + depth * depth / 3, Glint + breadth * breadth / 2);
        kinematics.UpdatePosition(offset.OutOf(sight), spread + Sym2.Isotropic(view.Noise * view.Noise), points.Time);
    }

    /// <summary>Returns with no ends: their mean is as good as a few from anywhere in the box, or only one if they show a single side.</summary>
    public static void ApplyCentroid(Kinematics kinematics, in Box box, in View view)
    {
        var (axis, points) = (kinematics.Axis, PointMoments.Of(view.Points, kinematics.Velocity));
        var centre = kinematics.PositionAt(points.Time) + box.Centre.Xy.OutOf(axis);
        var share = view.Coverage == Coverage.Facing ? 1 : 1.0 / points.Count + Glint;
        kinematics.UpdatePosition(points.Centroid - centre, PointMoments.Anywhere(axis, box.Size.Xy, view.Noise) * share, points.Time);
    }

    /// <summary>How far the body lies from its frame towards a side, by that side's end and the opposite one. The variance is infinite when they allow it to be where it is, and say no more.</summary>
    private static (double Offset, double Variance) Play(in BodyFrame frame, in ExtentBelief extent, in Ends ends, int side)
    {
        var (least, most) = Allowed(frame, extent, ends, side);
        var play = most - least;
        if (play < Placing)
        {
            // Less than no play means that it looks larger or smaller than it was, and either end may be the wrong one.
            // Any other play is that of two ends together, so the body is likeliest in the middle of it.
            return ((least + most) / 2, play < 0 ? (play / 2).Squared() : EvenSpread.Variance(play) / 2);
        }

        if (ends.WholeSlice == side && SliceOffset(frame, extent, ends, side) is { } bySlice)
        {
            return bySlice;
        }

        var offset = Math.Clamp(0, least, most);
        return (offset, offset == 0 ? double.PositiveInfinity : Bound.Seen * Bound.Seen);
    }

    /// <summary>The same by the outermost returns alone, unless they span much more or less than before. Either end may be the one that has changed.</summary>
    private static (double Offset, double Variance)? SliceOffset(in BodyFrame frame, in ExtentBelief extent, in Ends ends, int side)
    {
        var ahead = ExtentBelief.Read(ends, side, frame).Least - extent[side].Least;
        var behind = extent[side + 2].Least - ExtentBelief.Read(ends, side + 2, frame).Least;
        return Math.Abs(ahead - behind) < Placing ? ((ahead + behind) / 2, (ahead - behind).Squared() / 4) : null;
    }

    private static Bound Allowed(in BodyFrame frame, in ExtentBelief extent, in Ends ends, int side)
    {
        Bound ahead = ExtentBelief.Read(ends, side, frame), behind = ExtentBelief.Read(ends, side + 2, frame);
        return new(
            Math.Max(ahead.Least - extent[side].Most, extent[side + 2].Least - behind.Most),
            Math.Min(ahead.Most - extent[side].Least, extent[side + 2].Most - behind.Least));
    }
}
