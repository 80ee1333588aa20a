using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using MathNet.Numerics;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>
/// The baseline: Wahlström and Özkan's star-convex contour, whose radius is a Gaussian process, here in the Fourier
/// basis of its periodic kernel. It gets the same motion model as the linear splines, so that only the shapes compete.
/// </summary>
internal sealed class GpContour
{
    private const int Harmonics = 14, Vertices = 55, First = Kinematics.Size;

    // The first contour is the paper's circle; the kernel's deviation (m) and length scale (rad) suit a fighter's outline.
    private const double Radius = 10, Deviation = 4, LengthScale = Math.PI / 10;

    private readonly GaussianState _state = new(First + 1 + 2 * Harmonics);
    private readonly Kinematics _motion = new();
    private readonly MotionNoise _noise;

    public GpContour(in Estimate from, MotionNoise noise)
    {
        _noise = noise;
        _motion.Start(from, noise);
        _motion.MoveInto(_state);
        var concentration = 1 / (LengthScale * LengthScale);
        for (var i = First; i < _state.Size; i++)
        {
            var n = (i - First + 1) / 2;
            var variance = Deviation * Deviation * SpecialFunctions.BesselIScaled(n, concentration);
            _state.Reset(i, n == 0 ? Radius : 0, n == 0 ? variance + Radius * Radius / 4 : 2 * variance);
        }
    }

    /// <summary>In the fixed frame.</summary>
    public Vec2[] Outline =>
    [
        .. Enumerable.Range(0, Vertices).Select(i => Vec2.FromAngle(Math.Tau * i / Vertices))
            .Select(direction => _motion.Position + direction.OutOf(_motion.Axis) * Math.Max(Evaluate(direction, new double[_state.Size]).Radius, 0.01)),
    ];

    public void Step(double seconds, IEnumerable<Vec2> points, AirSensor sensor)
    {
        _motion.Predict(seconds, Gait.Rolls, _noise);
        _motion.FollowWheels(0, _noise.Slip, seconds);
        var (mean, variance) = sensor.Scattering == Scattering.Contour ? (1, 0) : (2 / 3.0, 1 / 18.0);
        var (frame, row) = (_motion.Frame, new double[_state.Size]);
        var rows = points.Select(point =>
        {
            var local = frame.Local(point);
            var (radius, slope) = Evaluate(local.Unit, row);
            var h = Array.ConvertAll(row, term => term * mean);
            frame.FillRow(local, 0, local.Unit - local.Unit.Left * (mean * slope / Math.Max(local.Length, 1)), h);

            // A wing is not star-convex, which leaves an error of about a metre that no radius can explain.
            return (h, Residual: local.Length - mean * radius, Variance: sensor.Noise * sensor.Noise + variance * radius * radius + 1);
        }).ToList();
        var update = new JointUpdate(_state, new double[_state.Size]);
        foreach (var (h, residual, noise) in rows)
        {
            update.Add(h, residual, noise);
        }
    }

    /// <summary>The radius in a direction and its derivative by the angle; writes the basis into the row.</summary>
    private (double Radius, double Slope) Evaluate(Vec2 direction, double[] row)
    {
        var (radius, slope, harmonic) = (_state[First], 0.0, direction);
        row[First] = 1;
        for (var n = 1; n <= Harmonics; n++, harmonic = harmonic.OutOf(direction))
        {
            var weights = new Vec2(_state[First + 2 * n - 1], _state[First + 2 * n]);
            (row[First + 2 * n - 1], row[First + 2 * n]) = harmonic;
            radius += weights.Dot(harmonic);
            slope += n * weights.Dot(harmonic.Left);
        }

        return (radius, slope);
    }
}
