using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Classification;

/// <summary>Measures, in one scan, what tells a road user from a bush, a post or a wall of its size.</summary>
/// <param name="sample">Its returns.</param>
/// <param name="image">The scan's free space.</param>
/// <param name="box">Where it would lie if it were the shape that its size fits best.</param>
/// <param name="scale">How small the scene is against a road's.</param>
internal readonly ref struct Appearance(ClusterSample sample, RangeImage image, ShapePlacement box, double scale)
{
    /// <summary>The top eighth is a person's head, or a car's roof.</summary>
    private const float Neck = 0.875f;

    /// <summary>A silhouette with fewer returns has no parts.</summary>
    private const int FewestReturns = 6;

    public FeatureValues Measure(DictionaryShape shape, SensorKind sensor)
    {
        var values = FeatureValues.Unmeasured;
        MeasureContour(shape, ref values);
        MeasureOpacity(ref values);
        MeasureSilhouette(ref values);
        MeasureSurroundings(ref values);
        if (sensor == SensorKind.PlanarLidar)
        {
            foreach (var feature in FeatureInfo.OfHeight)
            {
                values.Set(feature, double.NaN);
            }
        }

        return values;
    }

    /// <summary>Panels follow the shape's outline and are smooth, and leaves do neither.</summary>
    private void MeasureContour(DictionaryShape shape, ref FeatureValues values)
    {
        // The error of the placement and of the outline; and a step that is a corner or a window, however large, m.
        const double Noise = 0.12, Step = 0.3;
        var count = sample.Contour.Length;
        if (count < 4)
        {
            return;
        }

        Span<Vec2> contour = stackalloc Vec2[count];
        for (var i = 0; i < count; i++)
        {
            var point = sample.Points[sample.Contour[i]];
            contour[i] = sample.Origin.Xy + new Vec2(point.X, point.Y);
        }

        var bends = 0.0;
        for (var i = 1; i < count - 1; i++)
        {
            bends += Math.Min(Math.Abs((contour[i + 1] - contour[i - 1]).Unit.Cross(contour[i] - contour[i - 1])), Step);
        }

        values.Set(Feature.ContourFit, ContourLikelihood.Facing(shape, box, contour, sample.Origin.Xy, Noise) / (count * ContourLikelihood.Tempering(count)));
        values.Set(Feature.Roughness, bends / (count - 2));
    }

    /// <summary>No beam passes through the middle of a vehicle, nor beneath a roof or a head.</summary>
    private void MeasureOpacity(ref FeatureValues values)
    {
        // How far a beam must go on to have passed a place, and to have passed a whole body, m.
        const double Past = 0.15, Beyond = 1;
        const int Probes = 8;
        if (box.Size.X > 2 * box.Size.Y && box.Size.Y > 1)
        {
            var (clear, floor) = (0, sample.Ground + (sample.Top > RoadUserSizes.LorryHeight ? EndFinder.Waist : 0));
            for (var i = 0; i < Probes; i++)
            {
                var inside = new Vec2((i / 2 - 1.5) / 4 * box.Size.X, (i % 2 - 0.5) / 2 * box.Size.Y);
                clear += image.IsClear(box.Centre + inside.OutOf(box.Axis), floor + EndFinder.Sill, floor + EndFinder.Waist, Past, false) ? 1 : 0;
            }

            values.Set(Feature.SeeThrough, (double)clear / Probes);
        }

        if (sample.Bottom > EndFinder.Waist)
        {
            var floats = image.IsClear(sample.Origin.Xy + sample.Mean.Widen(), sample.Ground + EndFinder.Sill, sample.Ground + sample.Bottom - Past, Beyond, false);
            values.Set(Feature.Floating, floats ? 1 : 0);
        }
    }

    /// <summary>People narrow to a head and cars to a cabin that is set back. Posts, walls and boxes go straight up.</summary>
    [MethodImpl(Compile.AtStart)]
    private void MeasureSilhouette(ref FeatureValues values)
    {
        const float Hip = 0.5f, Shoulder = 0.8f;
        var sight = sample.Mean.Widen().Unit.Narrow();
        float floor = (float)(sample.Ground - sample.Origin.Z), perHeight = 1 / (float)Math.Max(sample.Top, Box.MinSize), heights = 0;
        Band whole = new(), head = new(), waist = new(), lower = new();
        foreach (var point in sample.Points)
        {
            float depth = point.X * sight.X + point.Y * sight.Y, across = point.Y * sight.X - point.X * sight.Y, height = (point.Z - floor) * perHeight;
            whole.Add(across, depth);
            heights += height;
            if (height < Shoulder || height > Neck)
            {
                (height > Neck ? ref head : ref height > Hip ? ref waist : ref lower).Add(across, depth);
            }
        }

        values.Set(Feature.Girth, whole.Width);
        values.Set(Feature.FreeGirth, IsOpenBeside(sample.Contour[0], -1) && IsOpenBeside(sample.Contour[^1], 1) ? whole.Width : double.NaN);
        values.Set(Feature.FreeHead, sample.IsFigure ? 1 : 0);
        values.Set(Feature.Thickness, Math.Sqrt(Math.Max(sample.Spread.Eigen().Minor, 0)));
        values.Set(Feature.Clearance, sample.Bottom);
        values.Set(Feature.Balance, heights / sample.Points.Length);
        if (sample.Points.Length >= FewestReturns && whole.Width > 0)
        {
            values.Set(Feature.Head, head.Width / whole.Width);
            values.Set(Feature.Waist, waist.Width / whole.Width);
            values.Set(Feature.Base, lower.Width / whole.Width);
            values.Set(Feature.Setback, head.Nearest - whole.Nearest);
        }
    }

    /// <summary>Whether the beams just to the left or right of a return went on past it, or into the sky.</summary>
    private bool IsOpenBeside(int point, int side)
    {
        // Two and a half columns of the range image, rad; and farther than a body is deep, m.
        const double Aside = 0.015, Beyond = 1;
        var edge = sample.Measured(point).Position;
        return image.IsSilent(edge.Xy + (edge - sample.Origin).Xy.Left * (side * Aside), edge.Z, edge.Z, Beyond);
    }

    /// <summary>Road users stand on clear ground and among their like. A bush grows among others, and under trees.</summary>
    [MethodImpl(Compile.AtStart)]
    private void MeasureSurroundings(ref FeatureValues values)
    {
        // How far outside its box a cell is its own, touches it, is beside it, and keeps it company, m.
        var (own, touching, near, far) = (0.25f * (float)scale, 0.6f * (float)scale, (float)scale, 2.5f * (float)scale);
        var (centre, half, axis, drift) = ((box.Centre - sample.Origin.Xy).Narrow(), box.Size.Narrow() / 2, box.Axis.Narrow(), sample.Velocity.Narrow());
        var reach = Vector2.Abs(axis) * half.X + Vector2.Abs(new(axis.Y, axis.X)) * half.Y + new Vector2(far);
        var (top, inside, level, beside, company, above, spans) = ((float)sample.Top, 0, 0, 0, 0, 0, 0f);
        var tallest = top;
        foreach (ref readonly var cell in sample.CellsWithin(centre - reach, centre + reach))
        {
            var offset = cell.Position - drift * cell.Time - centre;
            var outside = float.MaxNative(Math.Abs(offset.X * axis.X + offset.Y * axis.Y) - half.X, Math.Abs(offset.Y * axis.X - offset.X * axis.Y) - half.Y);
            if (cell.IsOverhead)
            {
                above += outside < own & cell.Bottom > top ? 1 : 0;
            }
            else if (outside < own)
            {
                (inside, level, spans) = (inside + 1, level + (cell.Top > Neck * top ? 1 : 0), spans + cell.Top - cell.Bottom);
            }
            else if (cell.IsRoadUser)
            {
                company += outside > touching & outside < far ? 1 : 0;
            }
            else if (outside < near)
            {
                (beside, tallest) = (beside + 1, outside < touching ? float.MaxNative(tallest, cell.Top) : tallest);
            }
        }

        var pitch = sample.Pitch;
        values.Set(Feature.Beside, beside * pitch);
        values.Set(Feature.Company, company * pitch);
        values.Set(Feature.Above, above * pitch * pitch / ((box.Size.X + 2 * own) * (box.Size.Y + 2 * own)));
        values.Set(Feature.Overtopped, tallest - top);
        values.Set(Feature.Sheer, spans / (inside * sample.Top));
        values.Set(Feature.LevelTop, (double)level / inside);
    }

    /// <summary>The returns at some heights, as the sensor sees them. Its measures are NaN while it has none.</summary>
    private struct Band()
    {
        private float _right = float.MaxValue, _left = float.MinValue, _nearest = float.MaxValue;

        public readonly float Width => _left >= _right ? _left - _right : float.NaN;

        public readonly float Nearest => _left >= _right ? _nearest : float.NaN;

        [MethodImpl(Compile.Inline)]
        public void Add(float across, float depth) => (_right, _left, _nearest) = (float.MinNative(_right, across), float.MaxNative(_left, across), float.MinNative(_nearest, depth));
    }
}
