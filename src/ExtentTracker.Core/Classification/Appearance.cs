using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Numerics;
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
    /// <summary>A silhouette with fewer returns has no parts.</summary>
    private const int FewestReturns = 6;

    public FeatureValues Measure(DictionaryShape shape, SensorKind sensor)
    {
        var values = FeatureValues.Unmeasured;
        MeasureContour(shape, ref values);
        values.Set(Feature.Recessed, Recesses.Share(sample));
        MeasureOpacity(ref values);
        MeasureSilhouette(ref values);
        Surroundings.Measure(sample, box, (float)scale, ref values);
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
            contour[i] = sample.Origin.Xy + sample.Points.PlanOf(sample.Contour[i]).Widen();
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
        const float Hip = 0.5f, Shoulder = 0.8f, Neck = Surroundings.Neck;
        var sight = sample.Mean.Widen().Unit.Narrow();
        float floor = (float)(sample.Ground - sample.Origin.Z), perHeight = 1 / (float)Math.Max(sample.Top, Box.MinSize);
        Span<Vector<float>> xs = sample.Points.X, ys = sample.Points.Y, zs = sample.Points.Z;
        Band whole = new(), head = new(), waist = new(), lower = new();
        var heights = Vector<float>.Zero;
        for (var i = 0; i < xs.Length; i++)
        {
            Vector<float> depth = xs[i] * sight.X + ys[i] * sight.Y, across = ys[i] * sight.X - xs[i] * sight.Y, height = (zs[i] - new Vector<float>(floor)) * perHeight;
            heights += height.Coarsened().Where(sample.Points.IsPoint(i));
            whole.Add(Vector<int>.AllBitsSet, across, depth);
            head.Add(height.Above(Neck), across, depth);
            waist.Add(height.Above(Hip) & height.Below(Shoulder), across, depth);
            lower.Add(~height.Above(Hip), across, depth);
        }

        var girth = whole.Width;
        values.Set(Feature.Girth, girth);
        values.Set(Feature.FreeGirth, IsOpenBeside(sample.Contour[0], -1) && IsOpenBeside(sample.Contour[^1], 1) ? girth : double.NaN);
        values.Set(Feature.FreeHead, sample.IsFigure ? 1 : 0);
        values.Set(Feature.Thickness, Math.Sqrt(Math.Max(sample.Spread.Eigen().Minor, 0)));
        values.Set(Feature.Clearance, sample.Bottom);
        values.Set(Feature.Balance, Vector.Sum(heights) / sample.Points.Length);
        if (sample.Points.Length >= FewestReturns && girth > 0)
        {
            values.Set(Feature.Head, head.Width / girth);
            values.Set(Feature.Waist, waist.Width / girth);
            values.Set(Feature.Base, lower.Width / girth);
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

    /// <summary>The returns at some heights, as the sensor sees them. Its measures are NaN while it has none.</summary>
    private struct Band()
    {
        private Vector<float> _right = new(float.MaxValue), _left = new(float.MinValue), _nearest = new(float.MaxValue);

        public readonly float Width
        {
            [MethodImpl(Compile.Inline)]
            get => _left.Highest() - _right.Lowest() is >= 0 and var width ? width : float.NaN;
        }

        public readonly float Nearest
        {
            [MethodImpl(Compile.Inline)]
            get => _nearest.Lowest() is < float.MaxValue and var nearest ? nearest : float.NaN;
        }

        [MethodImpl(Compile.Inline)]
        public void Add(Vector<int> isInside, Vector<float> across, Vector<float> depth)
        {
            _right = Vector.ConditionalSelect(isInside, Vector.MinNative(_right, across), _right);
            _left = Vector.ConditionalSelect(isInside, Vector.MaxNative(_left, across), _left);
            _nearest = Vector.ConditionalSelect(isInside, Vector.MinNative(_nearest, depth), _nearest);
        }
    }
}
