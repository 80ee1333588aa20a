using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>
/// The baseline FL:OREO as the linear-spline paper prints it: algorithms 1 and 2, with the tuning (121) and (122). Its pose
/// rests on the mean of the points. On our flight it shows how much of a gap to the paper's table is the scene's.
/// </summary>
internal sealed class FloreoTracker
{
    // The state (84).
    private const int X = 0, Y = 1, Heading = 2, Speed = 3, SpeedRate = 4, TurnRate = 5, Size = 6;

    /// <summary>The increment in (116), m^2.</summary>
    private const double WhitenerVariance = 1;

    private static readonly Matrix<double> ProcessNoise = Squares(1, 1, 0.05, 10, 0.1, 0.1), VirtualNoise = Squares(10, 10, 5);
    private static readonly Matrix<double> Identity = CreateMatrix.DenseIdentity<double>(Size), Observation = CreateMatrix.DenseIdentity<double>(VirtualNoise.RowCount, Size);

    private readonly AirSensor _sensor;
    private readonly Shaper _shaper;
    private Vector<double> _state;
    private Matrix<double> _covariance = ProcessNoise;

    public FloreoTracker(PlanarState from, AirSensor sensor)
    {
        _sensor = sensor;
        _state = CreateVector.Dense([from.Position.X, from.Position.Y, from.Yaw, from.Speed, 0, 0]);
        _shaper = new(sensor.Options);
        _shaper.Start(new double[_shaper.Count]);
    }

    /// <summary>In the fixed frame: the dewhitener (119).</summary>
    public Vec2[] Outline => Array.ConvertAll(_shaper[_shaper.Mode].Outline.ToArray(), vertex => Position + (vertex - _shaper.Barycentre(_shaper.Mode)).OutOf(Axis));

    private Vec2 Position => new(_state[X], _state[Y]);

    private Vec2 Axis => Vec2.FromAngle(_state[Heading]);

    public void Step(double seconds, Vec2[] points)
    {
        var before = Position;
        Predict(seconds);
        if (points.Length > 0)
        {
            Correct(points.Aggregate((sum, point) => sum + point) / points.Length, before);
            Classify(points);
        }
    }

    private static Matrix<double> Squares(params double[] deviations) => CreateMatrix.DenseOfDiagonalArray(Array.ConvertAll(deviations, deviation => deviation * deviation));

    /// <summary>(86) to (97).</summary>
    private void Predict(double seconds)
    {
        var (axis, speed, half) = (Axis, _state[Speed], seconds / 2);
        _state[Heading] += seconds * _state[TurnRate];
        _state[Speed] += seconds * _state[SpeedRate];

        // Half of the step is made with the old heading and speed, and half with the new ones, which hold the noise.
        var (ahead, aside) = (Axis * half, Axis.Left * (_state[Speed] * half));
        var byNoise = Identity.Clone();
        (byNoise[X, Heading], byNoise[Y, Heading]) = aside;
        (byNoise[X, Speed], byNoise[Y, Speed]) = ahead;
        var byState = Identity.Clone();
        (byState[X, Heading], byState[Y, Heading]) = aside + axis.Left * (speed * half);
        (byState[X, Speed], byState[Y, Speed]) = ahead + axis * half;
        (byState[X, SpeedRate], byState[Y, SpeedRate]) = ahead * seconds;
        (byState[X, TurnRate], byState[Y, TurnRate]) = aside * seconds;
        byState[Heading, TurnRate] = byState[Speed, SpeedRate] = seconds;

        (_state[X], _state[Y]) = Position + axis * (speed * half) + ahead * _state[Speed];
        _covariance = byState * _covariance * byState.Transpose() + byNoise * ProcessNoise * byNoise.Transpose();
    }

    /// <summary>(101) to (105).</summary>
    private void Correct(Vec2 mean, Vec2 before)
    {
        var innovation = CreateVector.Dense([mean.X - _state[X], mean.Y - _state[Y], (mean - before).Into(Axis).Angle]);
        var gain = _covariance * Observation.Transpose() * (Observation * _covariance * Observation.Transpose() + VirtualNoise).Inverse();
        _state += gain * innovation;
        _covariance = (Identity - gain * Observation) * _covariance;
    }

    private void Classify(Vec2[] points)
    {
        var whitened = Array.ConvertAll(points, point => (point - Position).Into(Axis));
        var noise = Math.Sqrt(_sensor.Noise * _sensor.Noise + WhitenerVariance);
        var fits = new double[_shaper.Count];
        for (var i = 0; i < fits.Length; i++)
        {
            fits[i] = _shaper.LogLikelihood(i, new(-_shaper.Barycentre(i), new(1, 0), _shaper[i].Size.Xy), whitened, noise);
        }

        _shaper.Update(fits);
    }
}
