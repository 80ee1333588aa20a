using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Extent;

/// <summary>
/// Finds how far an object could reach beyond what was seen of it. An end bounds the object only where a beam passed it and
/// hit something farther away; an end made by occlusion, a grazing view or the field of view leaves slack.
/// </summary>
internal readonly ref struct Ends(View view, RangeImage image, double scale)
{
    /// <summary>The slack of an end that nothing bounds, m.</summary>
    public const double Unbounded = 30;

    /// <summary>The heights at which every road user is solid: above the sills and below the windows, m.</summary>
    public const double Sill = 0.35, Waist = 0.85;

    /// <summary>How far a bonnet reaches in front of what shows above the waist, m.</summary>
    private const double Bonnet = 1.3;

    private static ReadOnlySpan<double> Steps => [0.22, 0.45, 0.8, 1.3, 2, 3, 4.5];

    /// <summary>Whether the body under the windows is hidden, as in a queue.</summary>
    public static bool ShowsCabinOnly(View view) => view.Bottom > Waist - 0.1 && view.Top < ExtentMemory.LorryHeight;

    /// <summary>The intervals along and across a unit axis, about the sensor.</summary>
    public (Interval Along, Interval Across) Read(Vec2 axis)
    {
        var (min, max) = view.Bounds(axis);
        var sensor = (image.OriginFor(view.Summit.Xy) - view.Origin).Xy.Into(axis) - view.Velocity.Into(axis) * view.Time;
        return (ReadAxis(axis, axis.Left, min, max, sensor), ReadAxis(axis.Left, axis, new(min.Y, min.X), new(max.Y, max.X), new(sensor.Y, sensor.X)));
    }

    private Interval ReadAxis(Vec2 along, Vec2 across, Vec2 min, Vec2 max, Vec2 sensor)
    {
        // Probe just inside the side that faces the sensor: clear of mirrors and round corners, yet not in the object's own shadow.
        var inset = Math.Min(0.3 * scale, Math.Max((max.Y - min.Y) / 2, Math.Min(0.15 * (max.X - min.X), 0.3)));
        var lane = sensor.Y < min.Y ? min.Y + inset : sensor.Y > max.Y ? max.Y - inset : (min.Y + max.Y) / 2;
        var origin = view.Origin.Xy + view.Velocity * view.Time + across * lane;
        return new(min.X, max.X, Slack(origin + along * min.X, -along, sensor.X < min.X), Slack(origin + along * max.X, along, sensor.X > max.X));
    }

    private double Slack(Vec2 end, Vec2 outwards, bool facesSensor)
    {
        // Beams pass under a lorry.
        var raised = view.Top > ExtentMemory.LorryHeight ? Waist : 0;
        var (bottom, top) = (view.Ground + raised + Math.Min(Sill, view.Top * 0.7), view.Ground + raised + Math.Min(Waist, view.Top));

        // Behind the near side, a beam that goes on only a little has hit a sloping part of the object itself.
        var (margin, blocked) = ((facesSensor ? 0.15 : 0.7) * scale, 0.0);

        // Where a beam that passed would have come back from the road, silence more likely means dark paint.
        var reach = view.Range * (view.Origin.Z - view.Ground) / Math.Max(view.Origin.Z - (bottom + top) / 2, 1e-3);
        var silenceIsClear = view.Bottom < Waist + raised && reach > 1.3 * RangeImage.Horizon * scale;
        foreach (var step in Steps)
        {
            var probe = end + outwards * (step * scale);
            var inLine = view.Covers(probe - view.Origin.Xy - view.Velocity * view.Time);
            if ((facesSensor || !inLine) && image.IsClear(probe, bottom, top, margin, silenceIsClear))
            {
                var slack = blocked == 0 && facesSensor ? 0.06 * scale : (blocked + step * scale) / 2;
                return facesSensor && inLine && ShowsCabinOnly(view) ? Math.Max(slack, Bonnet) : slack;
            }

            blocked = step * scale;
            if (facesSensor && inLine && blocked >= Bonnet)
            {
                // Anything tall in front would have been hit in place of what was.
                return ShowsCabinOnly(view) ? Bonnet : 0.3;
            }
        }

        return Unbounded;
    }
}
