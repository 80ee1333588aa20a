using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>The part of an object's contour that a lidar sees. Points and outlines are in the object's frame.</summary>
internal static class VisibleOutline
{
    public const int Sectors = 16;

    /// <summary>
    /// Keeps the nearest return in each sector of bearing, and so drops those from the roof, the bonnet and through
    /// the windows. They are moved to the start of <paramref name="points"/>; returns their number.
    /// </summary>
    public static int Extract(Span<Vec2> points, Vec2 sensor)
    {
        var sight = (-sensor).Unit;
        Span<double> bearings = stackalloc double[points.Length];
        var (first, last) = (double.MaxValue, double.MinValue);
        for (var i = 0; i < points.Length; i++)
        {
            // Rises with the angle from the line of sight, from -2 to 2, without trigonometry.
            var (ahead, left) = (points[i] - sensor).Into(sight);
            bearings[i] = Math.CopySign(1 - ahead / (Math.Abs(ahead) + Math.Abs(left) + 1e-9), left);
            (first, last) = (Math.Min(first, bearings[i]), Math.Max(last, bearings[i]));
        }

        // Three returns to a sector, so that one of them is likely to be on the outline.
        Span<Vec2?> nearest = stackalloc Vec2?[Math.Clamp(points.Length / 3, 1, Sectors)];
        for (var i = 0; i < points.Length; i++)
        {
            ref var kept = ref nearest[Math.Clamp((int)((bearings[i] - first) / (last - first + 1e-12) * nearest.Length), 0, nearest.Length - 1)];
            kept = kept is { } other && (other - sensor).LengthSquared <= (points[i] - sensor).LengthSquared ? other : points[i];
        }

        var count = 0;
        foreach (var kept in nearest)
        {
            if (kept is { } point)
            {
                points[count++] = point;
            }
        }

        return count;
    }

    /// <summary>Corrects the pose and the outline's place on the body by each point's distance from the nearest facing edge.</summary>
    /// <param name="state">The kinematics, and then the outline's offset in their frame.</param>
    /// <param name="frame">Of that state.</param>
    /// <param name="outline">At that offset.</param>
    /// <param name="points">The visible outline.</param>
    /// <param name="sensor">In the frame.</param>
    /// <param name="time">When the points were measured, s.</param>
    /// <param name="variance">Of each distance.</param>
    public static void Align(GaussianState state, in BodyFrame frame, ReadOnlySpan<Vec2> outline, ReadOnlySpan<Vec2> points, Vec2 sensor, double time, double variance)
    {
        var update = new JointUpdate(state, stackalloc double[state.Size]);
        Span<double> row = stackalloc double[state.Size];
        foreach (var point in points)
        {
            var (distance, normal, a) = (double.MaxValue, default(Vec2), outline[^1]);
            foreach (var b in outline)
            {
                if ((sensor - a).Cross(b - a) > 0 && point - Outlines.Foot(point, a, b) is var gap && gap.Length < distance)
                {
                    (distance, normal) = (gap.Length, gap.Length > 1e-9 ? gap.Unit : (a - b).Left.Unit);
                }

                a = b;
            }

            if (distance < double.MaxValue)
            {
                frame.FillRow(point, time, normal, row);
                (row[Kinematics.Size], row[Kinematics.Size + 1]) = normal;
                update.AddRobustly(row, distance, variance);
            }
        }
    }
}
