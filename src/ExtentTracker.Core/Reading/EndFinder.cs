using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Views;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Reading;

/// <summary>
/// Finds how far an object could reach beyond what was seen of it. An end bounds the object only where a beam passed it and
/// hit something farther away; an end made by occlusion, a grazing view or the field of view leaves slack.
/// </summary>
internal readonly ref struct EndFinder(ClusterSample sample, RangeImage image, double scale)
{
    /// <summary>The heights at which every road user is solid: above the sills and below the windows, m.</summary>
    public const double Sill = 0.35, Waist = 0.85;

    /// <summary>How far a bonnet reaches in front of what shows above the waist, m.</summary>
    private const float Bonnet = 1.3f;

    /// <summary>The height of the middle of a car's doors, m.</summary>
    private const double Doors = 0.5;

    /// <summary>Behind the near side, a beam that goes on by less than this has hit a sloping part of the object itself, m.</summary>
    private const double Sloping = 0.7;

    /// <summary>So many of <see cref="Steps"/> lie within a bonnet's length.</summary>
    private const int NearSteps = 3;

    /// <summary>How far a vehicle's corners are rounded, m.</summary>
    private const double CornerRadius = 0.3;

    /// <summary>A side that is longer than a car is wide is a flank, m.</summary>
    private const double ShortestFlank = 2;

    /// <summary>One return in so many may be a stray, and so many in all.</summary>
    private const int StrayShare = 20, MostStrays = 8;

    /// <summary>How far a bumper or a hand stands out from the face behind it, m.</summary>
    private const double Bulge = 0.2;

    /// <summary>How far the beams in a row of the range image lie below a height within that row, on average, as a share of the row.</summary>
    private const double Underhang = 0.4;

    /// <summary>Between the firings of a coarse lidar, rad.</summary>
    private const double Column = 0.012;

    /// <summary>Before the near side, a beam need only go on by a few times the range noise; and such an end is known to twice that noise, m.</summary>
    private const double Clearance = 0.15, SharpSlack = 0.06;

    /// <summary>Something lower than a sill is probed from this share of its height.</summary>
    private const double SolidShare = 0.7;

    /// <summary>A road that a beam would meet beyond this range surely sends nothing back, m.</summary>
    private const double Unheard = 1.3 * RangeImage.Horizon;

    /// <summary>How far beyond an end free space is looked for, m. The last is repeated to fill a vector.</summary>
    private static ReadOnlySpan<float> Steps => [0.22f, 0.45f, 0.8f, Bonnet, 2, 3, 4.5f, 4.5f];

    /// <summary>How far the body went between the scan's time and that of its returns, m.</summary>
    private Vec2 Drift => sample.Velocity * sample.Time;

    /// <summary>Whether a later view may show a bonnet in front of this one. A planar lidar meets the same slice every time, so its ends are that slice's.</summary>
    private bool MayHideBonnet => !image.IsPlanar && ShowsCabinOnly(sample);

    private bool IsLoneRing => image.BeamGap * sample.Range > Waist - Sill && sample.Top - sample.Bottom < Waist - Sill;

    /// <summary>Whether the body under the windows is hidden, as in a queue.</summary>
    public static bool ShowsCabinOnly(ClusterSample sample) => sample.Bottom > Waist - Ends.GroundError && sample.Top < RoadUserSizes.LorryHeight;

    /// <summary>The ends along and across a unit axis.</summary>
    public Ends Read(Vec2 axis)
    {
        Span<Vec2> outermost = stackalloc Vec2[4];
        sample.Outermost(axis, outermost);
        var origin = sample.Origin.Xy + Drift;
        var sensor = image.OriginFor(sample.Summit.Xy).Xy - origin;
        var broadest = Broadest(outermost, axis, sensor);
        outermost[broadest] = WithoutStrays(outermost[broadest], Box.Normal(broadest).OutOf(axis));
        var sides = default(FourEnds);
        for (var side = 0; side < 4; side++)
        {
            var outwards = Box.Normal(side).OutOf(axis);
            var (reach, facing) = (outermost[side].Dot(outwards), sensor.Into(outwards));
            var length = reach - outermost[(side + 2) & 3].Dot(outwards);
            var (right, left) = (outwards.Cross(outermost[(side + 3) & 3]), outwards.Cross(outermost[(side + 1) & 3]));
            var isFlank = length > ShortestFlank && facing.X < reach;

            // Along a wall the beams land far apart, so one must go on by more than that to have missed it.
            var stride = isFlank && length > RoadUserSizes.LongestCar ? Column * (new Vec2(reach, left) - facing).LengthSquared / Math.Max(Math.Abs(facing.Y - left), 1) : 0;
            var slack = Slack(origin + new Vec2(reach, Lane(right, left, facing.Y, length)).OutOf(outwards), outwards, facing.X > reach, stride);
            if (isFlank && slack > CornerRadius && (facing.Y < right || facing.Y > left))
            {
                // Close alongside, the flank shadows all that lies behind it. But where it ends, the body does within a corner's radius.
                slack = Math.Min(slack, CornerRadius + Slack(origin + outermost[side], outwards, facesSensor: false, stride));
            }
            else if (length > RoadUserSizes.LongestCar && facing.X > reach && side != broadest)
            {
                // Beams that pass in front of a wall say nothing of where it ends, so they must also have passed in line with its last return.
                slack = Math.Max(slack, Slack(origin + outermost[side], outwards, facesSensor: true, stride));
            }

            // What is longer than a car has no bonnet to speak of.
            var bonnet = length > RoadUserSizes.LongestCar ? 0 : Bonnet;
            if (length > ShortestFlank && slack > Math.Max(bonnet, CornerRadius))
            {
                slack = Math.Min(slack, SlackAboveWaist(origin + outermost[side], outwards, stride, bonnet));
            }

            sides[side] = new(origin + outermost[side], slack);
        }

        return new(sides, sample.Time, sample.Ground, sample.Top, image.Headroom(sample.Summit))
        {
            WholeSlice = !IsLoneRing ? null : WholeSlice(sides, axis, sensor - sample.Mean.Widen()),
        };
    }

    /// <summary>Only across the line of sight: along it, a ring slides over a bonnet.</summary>
    private int? WholeSlice(in FourEnds sides, Vec2 axis, Vec2 sight)
    {
        var side = Math.Abs(sight.Dot(axis)) < Math.Abs(sight.Cross(axis)) ? 0 : 1;
        var outwards = Box.Normal(side).OutOf(axis);
        var isShort = (sides[side].Point - sides[side + 2].Point).Dot(outwards) < RoadUserSizes.LongestCar;
        return isShort && IsPassed(sides[side].Point, outwards) && IsPassed(sides[side + 2].Point, -outwards) ? side : null;
    }

    /// <summary>Whether the beams that meet the object go on, or fall silent, just beyond an end.</summary>
    private bool IsPassed(Vec2 end, Vec2 outwards)
    {
        var (bottom, top) = (sample.Ground + sample.Bottom, sample.Ground + sample.Top);
        var row = sample.Range / PolarLayout.RowsPerTangent;
        return image.IsClear(end + outwards * (Steps[1] * scale), bottom - row / 2, top + row / 2, Sloping * scale, beamsExpected: true);
    }

    /// <summary>Whether a place lies on a bearing that the object's returns cover.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsInLine(Vec2 place) => sample.Silhouette.Covers((place - sample.Origin.Xy - Drift).Narrow());

    /// <summary>Finds the rays to four places beyond an end. Returns a bit for each that <see cref="IsInLine"/>.</summary>
    [MethodImpl(Compile.Inline)]
    private uint Aim(Vec3 end, Vec2 outwards, Vector4 steps, Span<Ray> rays)
    {
        var (start, stride, drift) = ((end - sample.Origin).Narrow(), (outwards * scale).Narrow(), Drift.Narrow());
        Vector4 x = new Vector4(start.X) + steps * stride.X, y = new Vector4(start.Y) + steps * stride.Y;
        image.Aim(x, y, new(start.Z), rays);
        return sample.Silhouette.Covers(x - new Vector4(drift.X), y - new Vector4(drift.Y));
    }

    /// <summary>The side that fills most of the sensor's view of it.</summary>
    private int Broadest(ReadOnlySpan<Vec2> outermost, Vec2 axis, Vec2 sensor)
    {
        var sight = (sensor - sample.Mean.Widen()).Into(axis);
        var (length, width) = ((outermost[0] - outermost[2]).Dot(axis), (outermost[1] - outermost[3]).Dot(axis.Left));
        return width * Math.Abs(sight.X) > length * Math.Abs(sight.Y) ? (sight.X > 0 ? 0 : 2) : (sight.Y > 0 ? 1 : 3);
    }

    /// <summary>The face that fills most of the view has many returns. A few that stand out before it are spray, exhaust or a mirror.</summary>
    [MethodImpl(Compile.AtStart)]
    private Vec2 WithoutStrays(Vec2 outermost, Vec2 outwards)
    {
        var strays = Math.Min(sample.Points.Length / StrayShare, MostStrays);
        if (strays == 0)
        {
            return outermost;
        }

        // Mostly many returns lie within a bulge of the outermost, and there is no need to rank them.
        var (direction, bulge) = (outwards.Narrow(), outermost.Dot(outwards) - Bulge * scale);
        if (sample.Points.CountBeyond(direction, (float)bulge) > strays)
        {
            return outermost;
        }

        // The few farthest reaches, in falling order.
        Span<float> reaches = stackalloc float[strays + 1];
        reaches.Fill(float.MinValue);
        for (var point = 0; point < sample.Points.Length; point++)
        {
            var reach = Vector2.Dot(sample.Points.PlanOf(point), direction);
            for (var i = reach > reaches[^1] ? 0 : reaches.Length; i < reaches.Length; i++)
            {
                (reaches[i], reach) = (float.MaxNative(reach, reaches[i]), float.MinNative(reach, reaches[i]));
            }
        }

        return outermost - outwards * Math.Max(bulge - reaches[^1], 0);
    }

    /// <summary>Where across an end to probe: just inside the side that faces the sensor, clear of mirrors and round corners, yet not in the object's own shadow.</summary>
    private double Lane(double right, double left, double sensor, double length)
    {
        var inset = Math.Min(CornerRadius * scale, Math.Max((left - right) / 2, CornerRadius * length / 2));
        return sensor < right ? right + inset : sensor > left ? left - inset : (right + left) / 2;
    }

    /// <summary>
    /// A sparse lidar may have no beam at all between sill and waist. An end then shows only where the lowest beam above those
    /// goes past it, and the higher that is, the more of a bonnet may lie under it.
    /// </summary>
    private double SlackAboveWaist(Vec2 end, Vec2 outwards, double stride, double bonnet)
    {
        var low = Math.Max(sample.Bottom, Waist);
        var (bottom, top, blocked) = (sample.Ground + low, sample.Ground + Math.Min(sample.Top, low + Waist - Sill), 0.0);
        foreach (var step in top < bottom ? [] : Steps[..NearSteps])
        {
            var probe = end + outwards * (step * scale);
            if (!IsInLine(probe)
                && image.IsSilent(probe, sample.Ground + Doors, sample.Ground + Doors, Sloping)
                && image.IsClear(probe, bottom, top, Sloping * scale + stride, beamsExpected: true))
            {
                return (blocked + step * scale) / 2 + bonnet * Math.Min((low - Waist) / RoadUserSizes.WindowHeight, 1);
            }

            blocked = step * scale;
        }

        return End.Unbounded;
    }

    [MethodImpl(Compile.AtStart)]
    private double Slack(Vec2 end, Vec2 outwards, bool facesSensor, double stride)
    {
        // Beams pass under a lorry.
        var raised = sample.Top > RoadUserSizes.LorryHeight ? Waist : 0;
        var (bottom, top) = (sample.Ground + raised + Math.Min(Sill, sample.Top * SolidShare), sample.Ground + raised + Math.Min(Waist, sample.Top));

        // A row of the range image reaches below the height that is asked for, and far away that is under the sills.
        bottom = Math.Min(bottom + Underhang * sample.Range / PolarLayout.RowsPerTangent, top);

        var (margin, blocked) = ((facesSensor ? Clearance : Sloping) * scale + stride, 0.0);

        // Where a beam that passed would have come back from the road or a room's wall, silence more likely means dark paint.
        var reach = sample.Range * (sample.Origin.Z - sample.Ground) / Math.Max(sample.Origin.Z - (bottom + top) / 2, 1e-3);
        var isLevelOutdoors = image.IsPlanar && scale >= 1;
        var silenceIsClear = isLevelOutdoors || (sample.Bottom < Waist + raised && reach > Unheard * scale);
        Span<Ray> rays = [default, default, default, default];
        var covered = 0u;
        for (var i = 0; i < Steps.Length - 1; i++)
        {
            covered = i % rays.Length == 0 ? Aim(end.WithZ(bottom), outwards, new(Steps[i..]), rays) : covered >> 1;
            var (step, inLine) = (Steps[i], (covered & 1) != 0);
            if ((facesSensor || !inLine) && image.IsClear(rays[i % rays.Length], top - bottom, margin, silenceIsClear))
            {
                var slack = blocked == 0 && facesSensor ? SharpSlack * scale : (blocked + step * scale) / 2;
                return facesSensor && inLine && MayHideBonnet ? Math.Max(slack, Bonnet) : slack;
            }

            blocked = step * scale;
            if (facesSensor && inLine && blocked >= Bonnet)
            {
                // Anything tall in front would have been hit in place of what was.
                return MayHideBonnet ? Bonnet : CornerRadius;
            }
        }

        return End.Unbounded;
    }
}
