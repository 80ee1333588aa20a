using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Reading;

namespace ExtentTracker.Core.Classification;

/// <summary>The features of the cells in and around an object's box. Road users stand on clear ground and among their like. A bush grows among others, and under trees.</summary>
internal static class Surroundings
{
    /// <summary>The top eighth is a person's head, or a car's roof.</summary>
    public const float Neck = 0.875f;

    /// <summary>How far outside its box a cell is its own, touches it, is beside it, and keeps it company, m on a road.</summary>
    private const float Own = 0.25f, Touching = 0.6f, Near = 1, Far = 2.5f;

    [MethodImpl(Compile.AtStart)]
    public static void Measure(ClusterSample sample, in ShapePlacement box, float scale, ref FeatureValues values)
    {
        var (centre, half, axis, drift) = ((box.Centre - sample.Origin.Xy).Narrow(), box.Size.Narrow() / 2, box.Axis.Narrow(), sample.Velocity.Narrow());
        var reach = Vector2.Abs(axis) * half.X + Vector2.Abs(new(axis.Y, axis.X)) * half.Y + new Vector2(Far * scale);
        var (grid, top) = (sample.Grid, (float)sample.Top);

        // A comparison that holds is minus one, so subtracting it counts.
        Vector<int> inside = default, level = default, beside = default, company = default, above = default;
        Vector<float> spans = default, tallest = new(top);
        foreach (var run in grid.CellsWithin(centre - reach, centre + reach))
        {
            // Most rows of so wide a window are empty.
            if (run.Count == 0)
            {
                continue;
            }

            var cells = grid.Columns.From(run.First);
            var (x, y) = cells.OffsetFrom(centre, drift);
            var outside = Vector.MaxNative(Vector.Abs(x * axis.X + y * axis.Y) - new Vector<float>(half.X), Vector.Abs(y * axis.X - x * axis.Y) - new Vector<float>(half.Y));
            Vector<int> isOver = run.IsInside & outside.Below(Own * scale), isOwn = isOver & ~cells.IsOverhead, isOther = run.IsInside & ~isOver & ~cells.IsOverhead;
            above -= isOver & cells.IsOverhead & cells.Bottom.Above(top);
            inside -= isOwn;
            level -= isOwn & cells.Top.Above(Neck * top);
            spans += (cells.Top - cells.Bottom).Coarsened().Where(isOwn);
            company -= isOther & cells.IsRoadUser & outside.Above(Touching * scale) & outside.Below(Far * scale);
            beside -= isOther & ~cells.IsRoadUser & outside.Below(Near * scale);
            tallest = Vector.MaxNative(tallest, cells.Top.Where(isOther & ~cells.IsRoadUser & outside.Below(Touching * scale)));
        }

        double pitch = grid.Pitch, margin = 2 * Own * scale, own = Vector.Sum(inside);
        values.Set(Feature.Beside, Vector.Sum(beside) * pitch);
        values.Set(Feature.Company, Vector.Sum(company) * pitch);
        values.Set(Feature.Above, Vector.Sum(above) * pitch * pitch / ((box.Size.X + margin) * (box.Size.Y + margin)));
        values.Set(Feature.Overtopped, tallest.Highest() - top);
        values.Set(Feature.Sheer, Vector.Sum(spans) / (own * sample.Top));
        values.Set(Feature.LevelTop, Vector.Sum(level) / own);
    }
}
