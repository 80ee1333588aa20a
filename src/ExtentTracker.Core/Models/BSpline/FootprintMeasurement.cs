using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>
/// The caps (19) and the two ends, measured from above by the outermost points. This needs no heights, so it serves radar
/// too, and no nearest points, so it catches up with an object that is far from its prediction.
/// </summary>
internal sealed class FootprintMeasurement(GaussianState state, ExtrudedProfile profile, double surfaceNoise)
{
    public const int MostResiduals = 2 * (1 + Stretches);

    /// <summary>Each cap is measured in this many stretches, whose differences give the yaw.</summary>
    private const int Stretches = 3;

    public void AddTo(ref Residuals residuals, scoped in BodyPoints points)
    {
        var (size, centre) = (profile.Size, profile.Centre);
        var sight = points.Sensor - centre;
        var (seesSide, seesEnd) = (Sees(points, new(0, sight.Y > 0 ? 1 : -1)), Sees(points, new(sight.X > 0 ? 1 : -1, 0)));
        var doubt = state.PlanarCovariance(Kinematics.X).Along(points.Frame.Axis.Left) + state.PlanarCovariance(ExtrudedProfile.LeftCap).Trace / 2;
        var onCap = Math.Max(ProfileMeasurement.CapShare * size.Y / 2 - 2 * (Math.Sqrt(doubt) + points.Noise), 0);
        Span<Outermost> stretches = stackalloc Outermost[Stretches];
        foreach (var sign in (ReadOnlySpan<int>)[1, -1])
        {
            var (end, side) = (default(Outermost), default(Outermost));
            stretches.Clear();
            for (var i = 0; i < points.Count; i++)
            {
                end.Add(i, sign * points.X[i]);
                side.Add(i, sign * points.Y[i]);
                if (sign * (points.Y[i] - centre.Y) > onCap)
                {
                    stretches[StretchOf(points.X[i])].Add(i, sign * points.Y[i]);
                }
            }

            // Reflections come from all over a body, so a face that is turned away still shows as the edge of the face next to it. A lidar's edge may be a shadow's.
            var showsEdges = points.Coverage != Coverage.Facing;
            if (showsEdges)
            {
                Measure(ref residuals, points, end, new(sign, 0), Sees(points, new(sign, 0)), seesSide);
            }

            var measured = false;
            for (var k = 0; k < Stretches && Sees(points, new(0, sign)); k++)
            {
                measured |= showsEdges
                    ? Measure(ref residuals, points, stretches[k], new(0, sign), faces: true, isOutlined: true)
                    : MeasurePatch(ref residuals, points, stretches[k], sign);
            }

            if (!measured)
            {
                Measure(ref residuals, points, side, new(0, sign), faces: false, showsEdges && seesEnd);
            }
        }
    }

    /// <summary>How far a point lies outside the face with the given normal, and the Jacobian of how far that face lies out.</summary>
    public double Linearise(in BodyFrame frame, in SurfacePoint point, Vec2 normal, Span<double> row)
    {
        row.Clear();
        frame.FillRow(point.Position.Xy, point.Time, normal, row);
        if (normal.X == 0)
        {
            row[ExtrudedProfile.Cap(normal.Y)] = 1;
            return point.Position.Xy.Dot(normal) - profile.Reach(normal);
        }

        var place = profile.Farthest(normal);
        profile.AddToRow(place, normal, row);
        return (point.Position.X - profile.Curve[place].X) * normal.X;
    }

    private int StretchOf(float x) => Math.Clamp((int)((x - profile.Min.X) * Stretches / (profile.Max.X - profile.Min.X)), 0, Stretches - 1);

    /// <summary>A stretch of a cap, by the lidar's returns that lie near its second outermost. The outermost may be a mirror.</summary>
    private bool MeasurePatch(ref Residuals residuals, scoped in BodyPoints points, scoped in Outermost outermost, int sign)
    {
        // Which side was seen is not remembered, and returns that fall well short of a cap are from the top.
        if (outermost.Count < 2 || (points.IsRemembered && outermost.Second < profile.Reach(new(0, sign)) - Patch.Depth))
        {
            return false;
        }

        var (patch, stretch) = (default(Patch), StretchOf(points.X[outermost.Point]));
        for (var i = 0; i < points.Count; i++)
        {
            if (sign * points.Y[i] > outermost.Second - Patch.Depth && StretchOf(points.X[i]) == stretch)
            {
                patch.Add(points[i]);
            }
        }

        residuals.Add(Linearise(points.Frame, patch.Mean, new(0, sign), residuals.NextRow), (points.Noise * points.Noise + surfaceNoise * surfaceNoise) / Math.Sqrt(patch.Count));
        return true;
    }

    private bool Sees(in BodyPoints points, Vec2 normal) => points.Sees(normal, profile.Reach(normal));

    private bool Measure(ref Residuals residuals, scoped in BodyPoints points, scoped in Outermost outermost, Vec2 normal, bool faces, bool isOutlined)
    {
        if (outermost.Count < 2)
        {
            return false;
        }

        // Sparse points stop one gap short of a face, and noisy ones on it overshoot: that sum is 1.75 deviations for 2 to 6 points.
        var gap = outermost.Gap;
        var residual = Linearise(points.Frame, points[outermost.Point], normal, residuals.NextRow);
        if (faces || isOutlined)
        {
            residual += gap - 1.75 * points.Noise;
        }
        else if ((residual -= 2 * points.Noise) <= 0)
        {
            return false;
        }

        var blur = surfaceNoise * (faces ? 1 : 3);
        residuals.Add(residual, 2 * (points.Noise * points.Noise + gap * gap) + blur * blur);
        return true;
    }

    /// <summary>The three largest of some values, and whose the largest is.</summary>
    private struct Outermost
    {
        private float _first, _second, _third;

        public int Count { get; private set; }

        public int Point { get; private set; }

        public readonly float Second => _second;

        /// <summary>The mean spacing at the top; needs two values.</summary>
        public readonly double Gap => Count > 2 ? (_first - _third) / 2 : _first - _second;

        public void Add(int point, float value)
        {
            if (Count++ == 0)
            {
                (_first, _second, _third, Point) = (value, float.MinValue, float.MinValue, point);
            }
            else if (value > _first)
            {
                (_first, _second, _third, Point) = (value, _first, _second, point);
            }
            else if (value > _third)
            {
                (_second, _third) = (Math.Max(value, _second), Math.Min(value, _second));
            }
        }
    }
}
