using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>
/// The caps (19) and the two ends, measured from above by the outermost points. This needs no heights, so it serves radar
/// too, and no nearest points, so it catches up with an object that is far from its prediction.
/// </summary>
internal sealed class FootprintMeasurement(GaussianState state, ExtrudedProfile profile, double surfaceNoise)
{
    /// <summary>Each cap is measured in this many stretches, whose differences give the yaw.</summary>
    private const int Stretches = 3;

    /// <summary>Returns the mean normalised innovation squared.</summary>
    public double Update(in BodyPoints points, in Sym2 positionCovariance)
    {
        var size = profile.Size;
        var update = new JointUpdate(state, stackalloc double[state.Size]);
        Span<double> row = stackalloc double[state.Size];
        var seesSide = points.Sees(new(0, Math.Sign(points.Sensor.Y)), size.Y / 2);
        var seesEnd = points.Sees(new(Math.Sign(points.Sensor.X), 0), size.X / 2);
        var slack = 2 * Math.Sqrt(positionCovariance.Along(points.Frame.Axis.Left) + state.Covariance(ExtrudedProfile.Width, ExtrudedProfile.Width) / 4) + 2 * points.Noise;
        Span<Outermost> stretches = stackalloc Outermost[Stretches];
        foreach (var sign in (ReadOnlySpan<int>)[1, -1])
        {
            var (end, side) = (default(Outermost), default(Outermost));
            stretches.Clear();
            for (var i = 0; i < points.Count; i++)
            {
                end.Add(i, sign * points.X[i]);
                side.Add(i, sign * points.Y[i]);
                if (sign * points.Y[i] > Math.Max(ProfileMeasurement.CapShare * size.Y / 2 - slack, 0))
                {
                    stretches[Math.Clamp((int)((points.X[i] / size.X + 0.5) * Stretches), 0, Stretches - 1)].Add(i, sign * points.Y[i]);
                }
            }

            // A face that is turned away still shows, less sharply, as the edge of the face next to it.
            Measure(ref update, points, end, new(sign, 0), points.Sees(new(sign, 0), size.X / 2), seesSide, row);
            if (points.Sees(new(0, sign), size.Y / 2) && side.Count > 0)
            {
                var measured = false;
                foreach (var stretch in stretches)
                {
                    measured |= Measure(ref update, points, stretch, new(0, sign), true, true, row);
                }

                if (measured)
                {
                    continue;
                }
            }

            Measure(ref update, points, side, new(0, sign), false, seesEnd, row);
        }

        return update.Surprise;
    }

    /// <summary>How far a point lies outside the face with the given normal, and the Jacobian of how far that face lies out.</summary>
    public double Linearise(in BodyPoints points, int point, Vec2 normal, Span<double> row)
    {
        row.Clear();
        points.Frame.FillRow(points.FromAbove(point), points.Time[point], normal, row);
        if (normal.X == 0)
        {
            row[ExtrudedProfile.Width] = 0.5;
            return points.FromAbove(point).Dot(normal) - profile.Size.Y / 2;
        }

        var place = profile.Farthest(normal);
        profile.AddToRow(place, normal, row);
        return (points.X[point] - profile.Curve[place].X) * normal.X;
    }

    private bool Measure(ref JointUpdate update, scoped in BodyPoints points, scoped in Outermost outermost, Vec2 normal, bool faces, bool isOutlined, scoped Span<double> row)
    {
        if (outermost.Count < 2)
        {
            return false;
        }

        // Sparse points stop one gap short of a face, and noisy ones on it overshoot: that sum is 1.75 deviations for 2 to 6 points.
        var gap = outermost.Gap;
        var residual = Linearise(points, outermost.Point, normal, row);
        if (faces || isOutlined)
        {
            residual += gap - 1.75 * points.Noise;
        }
        else if ((residual -= 2 * points.Noise) <= 0)
        {
            return false;
        }

        var blur = surfaceNoise * (faces ? 1 : 3);
        update.AddRobustly(row, residual, 2 * (points.Noise * points.Noise + gap * gap) + blur * blur);
        return true;
    }

    /// <summary>The three largest of some values, and whose the largest is.</summary>
    private struct Outermost
    {
        private float _first, _second, _third;

        public int Count { get; private set; }

        public int Point { get; private set; }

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
