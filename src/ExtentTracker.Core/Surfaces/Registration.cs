using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Surfaces;

/// <summary>
/// Measures a body's pose by laying a view on its remembered surface: iterated closest points, with robust residuals along
/// the local plane's normal. So it says nothing along a flat side, and does not mind which part of the body is in view.
/// </summary>
internal static class Registration
{
    private const int MostIterations = 5;

    /// <summary>The iteration ends with a step smaller than this, m.</summary>
    private const float Converged = 0.03f;

    /// <summary>A plane is fitted within so many spacings of the memory, and two rings of a lidar that are this far apart for each metre of range.</summary>
    private const float PlaneSpacings = 2.5f, RingGap = 0.006f;

    /// <summary>However sure the prediction, a body may have started or braked by this much, m.</summary>
    private const float Jolt = 0.1f;

    /// <summary>What a start away from the prediction must gain, in squared deviations.</summary>
    private const double ClearGain = 3;

    /// <summary>With less overlap than this, the view may have settled on the wrong part of the surface, up to a plane's radius away.</summary>
    private const float Convincing = 0.6f;

    /// <summary>Residuals beyond so many deviations count less and less, as under a Cauchy distribution.</summary>
    private const float Outlying = 2;

    /// <summary>The variance of a fitted normal's direction, rad^2. So much of what a flat side says across itself leaks along it, and is false.</summary>
    private const double NormalNoise = 0.02;

    /// <summary>What a whole view is off by, from the ego's pose and its own timing: m, m for each metre of range, and rad.</summary>
    private const double ViewOffset = 0.015, BearingError = 0.0007, ViewTwist = 0.02;

    /// <summary>Updates the kinematics with a view, and returns the share of its points that lie on the remembered surface.</summary>
    /// <param name="kinematics">Predicted to the view.</param>
    /// <param name="memory">Not empty.</param>
    /// <param name="view">With at least one point.</param>
    /// <param name="allowed">The displacements along the frame's axes that the view's ends allow, if it has any.</param>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public static double Apply(Kinematics kinematics, SurfaceMemory memory, in View view, (Vec2 Least, Vec2 Most)? allowed)
    {
        var frame = kinematics.Frame;
        var points = PointBatch.Of(view.Points, frame, memory.Views + 1, stackalloc float[PointBatch.Room]);
        var sensor = frame.Local(view.Sensor).Narrow();
        var range = (sensor - memory.LatestMean).Length();
        var radius = PlaneSpacings * memory.Spacing + RingGap * range;
        var spread = kinematics.PositionCovarianceAt(points.Time).Into(frame.Axis);
        var prior = Information(spread, kinematics.YawVariance, kinematics.State.Covariance(Kinematics.Z, Kinematics.Z));

        var reach = Math.Max(points[0].Length(), points[points.Count - 1].Length());
        var displacement = Vector4.Zero;
        var doubt = (float)Math.Sqrt(spread.Trace);
        var byMean = (points.Mean() - memory.LatestMean).AsVector2();
        var (least, most) = allowed is var (low, high) ? (low.Narrow(), high.Narrow()) : (new Vector2(float.MinValue), new Vector2(float.MaxValue));
        var (byEnds, byBoth) = (Vector2.Clamp(default, least, most), Vector2.Clamp(byMean, least, most));
        if (Math.Max(byBoth.Length(), byEnds.Length()) > radius / 2)
        {
            displacement = Search(points, memory, spread, radius, [default, byEnds, byBoth], byEnds.Length());
        }

        var (evidence, overlap) = (default(PoseEvidence), 0f);
        doubt = Math.Min(Math.Max(doubt, Jolt), radius);
        Span<Pairs> pairs = stackalloc Pairs[(points.Count + Vector<float>.Count - 1) / Vector<float>.Count];
        var pairedAt = displacement;

        // Along a flat side nothing holds the view, and it must not slide back from where the ends have put it.
        var guess = displacement != default && byEnds.Length() > radius ? new Vector4(byEnds, 0, 0) : default;
        for (var i = 0; i < MostIterations; i++)
        {
            // Pairing is most of the work, and a step shorter than the memory's spacing changes few pairs.
            var moved = Vector4.Abs(displacement - pairedAt);
            if (i == 0 || moved.AsVector2().Length() + moved.Z * reach > memory.Spacing)
            {
                Pair(points, memory, pairedAt = displacement, sensor, radius, pairs);
            }

            (evidence, overlap) = Weigh(points, pairs, displacement, radius, (float)view.Noise, doubt);
            var step = evidence.Solve(prior, guess) - displacement;
            displacement += step;
            if (doubt <= 2 * Converged && step.AsVector2().Length() < Converged)
            {
                break;
            }

            doubt = Math.Max(step.AsVector2().Length(), doubt / 2);
        }

        var mismatch = radius * Math.Max(1 - overlap / Convincing, 0);
        evidence.Sharing(SharedError(evidence, range, mismatch)).ApplyTo(kinematics, points.Time);
        return overlap;
    }

    private static Matrix4x4 Information(Sym2 position, double yawVariance, double heightVariance)
    {
        var (xx, xy, yy) = position.Inverse;
        return Matrix4x4.Create(new((float)xx, (float)xy, 0, 0), new((float)xy, (float)yy, 0, 0), Vector4.UnitZ / (float)yawVariance, Vector4.UnitW / (float)heightVariance);
    }

    /// <summary>The information of the error that all of a view's residuals share.</summary>
    private static Matrix4x4 SharedError(in PoseEvidence evidence, double range, double mismatch)
    {
        var sums = evidence.Information;
        var (axis, major, minor) = new Sym2(sums.M11, sums.M12, sums.M22).Eigen();
        var real = Math.Max(minor - NormalNoise * major, 1e-3);
        var leak = Math.Max(1 / real - 1 / Math.Max(minor, real), 0);
        var offset = ViewOffset * ViewOffset + BearingError * BearingError * range * range + mismatch * mismatch;
        return Information(Sym2.FromAxis(axis, offset, offset + leak), ViewTwist * ViewTwist, offset);
    }

    /// <summary>The candidate under which the points lie nearest to the memory, for what it costs under a prior with heavy tails. The first is the prediction, which the ends miss by <paramref name="violation"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    private static Vector4 Search(in PointBatch points, SurfaceMemory memory, Sym2 spread, float radius, ReadOnlySpan<Vector2> candidates, float violation)
    {
        // Neighbouring returns miss together, so a view counts as a few.
        const float Independent = 12;
        const double Tail = 3;
        var (best, least) = (Vector2.Zero, double.PositiveInfinity);
        foreach (var candidate in candidates)
        {
            var misfit = 0f;
            for (var first = 0; first < points.Count; first += Vector<float>.Count)
            {
                var (x, y, z) = points.Lanes(first);
                NeighbourKernels.Nearest(memory.Points, new(x - new Vector<float>(candidate.X), y - new Vector<float>(candidate.Y), z), out var squared);
                for (var lane = 0; lane < Math.Min(Vector<float>.Count, points.Count - first); lane++)
                {
                    misfit += squared[lane] / (squared[lane] + radius * radius);
                }
            }

            var cost = 2 * misfit * Math.Min(1, Independent / points.Count) + HeavyTailed(spread.Inverse.Along(candidate.Widen()));

            // A part that has just come into view draws the points towards it, so leaving the prediction takes a clear gain.
            cost += candidate == default ? HeavyTailed(violation * violation / (radius * radius)) : ClearGain;
            (best, least) = cost < least ? (candidate, cost) : (best, least);
        }

        return new(best, 0, 0);

        // The squared deviations themselves while they are few, and only their logarithm once they are many.
        static double HeavyTailed(double squared) => Tail * Math.Log(1 + squared / Tail);
    }

    /// <summary>Pairs each point, moved back by a displacement, with the plane at its nearest remembered one.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    private static void Pair(in PointBatch points, SurfaceMemory memory, Vector4 displacement, Vector3 sensor, float radius, Span<Pairs> pairs)
    {
        var turn = MathF.SinCos(displacement.Z);
        var anchors = new PointBatch(stackalloc float[PointBatch.Room]);
        for (var i = 0; i < pairs.Length; i++)
        {
            var nearest = NeighbourKernels.Nearest(memory.Points, MovedBack(points.Lanes(i * Vector<float>.Count), displacement, turn), out _);
            for (var lane = 0; lane < Vector<float>.Count; lane++)
            {
                anchors[lane] = memory.Points[nearest[lane]];
            }

            var at = anchors.Lanes(0);
            var towards = new PointLanes(new Vector<float>(sensor.X) - at.X, new Vector<float>(sensor.Y) - at.Y, new Vector<float>(sensor.Z) - at.Z);
            pairs[i] = new(at, NeighbourKernels.Planes(memory.Points, at, radius, towards));
        }
    }

    /// <summary>What the pairs say at a displacement that may be off by <paramref name="doubt"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    private static (PoseEvidence Evidence, float Overlap) Weigh(in PointBatch points, ReadOnlySpan<Pairs> pairs, Vector4 displacement, float radius, float noise, float doubt)
    {
        var (equations, overlap, width) = (default(NormalEquations4), 0f, Vector<float>.Count);
        var turn = MathF.SinCos(displacement.Z);
        for (var i = 0; i < pairs.Length; i++)
        {
            var (at, (normal, roughness, flatness)) = pairs[i];
            var moved = MovedBack(points.Lanes(i * width), displacement, turn);
            var offset = new PointLanes(moved.X - at.X, moved.Y - at.Y, moved.Z - at.Z);
            var residual = normal.Dot(offset);
            var variance = Vector.MaxNative(roughness, Vector<float>.Zero) + new Vector<float>(noise * noise);
            var tolerance = (variance + new Vector<float>(doubt * doubt)) * (Outlying * Outlying);
            var inlier = tolerance / (tolerance + residual * residual);

            // A point far from all that is remembered shows a new part of the body, and has no plane.
            var reach = new Vector<float>(radius * radius + Outlying * Outlying * doubt * doubt);
            inlier *= Vector.MaxNative(Vector<float>.One - offset.Dot(offset) / reach, Vector<float>.Zero);
            var weight = inlier * flatness / variance;
            var lever = at.X * normal.Y - at.Y * normal.X;
            for (var lane = 0; lane < Math.Min(width, points.Count - i * width); lane++)
            {
                var row = new Vector4(normal.X[lane], normal.Y[lane], lever[lane], normal.Z[lane]);
                equations.Add(row, residual[lane] + Vector4.Dot(row, displacement), weight[lane]);
                overlap += inlier[lane];
            }
        }

        return (new(equations), overlap / points.Count);
    }

    [MethodImpl(Compile.Inline)]
    private static PointLanes MovedBack(in PointLanes points, Vector4 displacement, (float Sin, float Cos) turn)
    {
        Vector<float> x = points.X - new Vector<float>(displacement.X), y = points.Y - new Vector<float>(displacement.Y);
        return new(x * turn.Cos + y * turn.Sin, y * turn.Cos - x * turn.Sin, points.Z - new Vector<float>(displacement.W));
    }

    /// <summary>For a vector of points: the nearest remembered ones, and the planes there.</summary>
    private readonly record struct Pairs(PointLanes Anchors, PlaneLanes Planes);
}
