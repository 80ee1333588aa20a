using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace ExtentTracker.Lab.Experiments.Rectangle;

/// <summary>An estimate's errors after one laser scan, and their normalised squares under its covariance.</summary>
internal readonly record struct BoxError(Vec2 Position, double Yaw, Vec2 Size, Vec2 Velocity, double BoxNees, double VelocityNees);

/// <summary>One filter following the car through one run's scans.</summary>
internal static class RectangleTrial
{
    // Errors count from this time on, s, hidden or not.
    private const double Settled = 1;

    // A range rate further than this from its prediction, in variances, is a wheel.
    private const double DopplerGate = 9;

    // While the prediction is vaguer than 1 m/s, only this many returns can outvote a wheel.
    private const int FewestForMedian = 3;

    public static IEnumerable<BoxError> Run(ModelKind kind, TrackerOptions options, bool useDoppler, FigureOfEight scene, IEnumerable<SimulatedScan> scans)
    {
        var body = new Body(new(options));
        body.Switch(kind);
        var time = double.NaN;
        foreach (var scan in scans)
        {
            var sensor = scene.Scene.Sensors[scan.Scan.Sensor];
            if (double.IsNaN(time))
            {
                var first = BarePoints.Of(scan, scene.Car, sensor.RangeNoise);
                body.Start(first.FirstBox());
                body.Update(first.View);
            }
            else if (sensor is Lidar)
            {
                body.Predict(scan.Scan.Time - time, Gait.Rolls);
                body.Update(BarePoints.Of(scan, scene.Car, sensor.RangeNoise).View);
            }
            else if (useDoppler)
            {
                body.Predict(scan.Scan.Time - time, Gait.Rolls);
                ApplyDoppler(body, (Radar)sensor, scan, scene.Car);
            }
            else
            {
                continue;
            }

            time = scan.Scan.Time;
            if (sensor is Lidar && time >= Settled)
            {
                yield return Compare(body, scan.TruthOf(scene.Car));
            }
        }
    }

    // From the median outwards, each gated by those before it: a new track's own gate would let a wheel in.
    private static void ApplyDoppler(Body body, Radar radar, SimulatedScan scan, Actor car)
    {
        var (returns, sensor) = (scan.ReturnsOf(car).ToList(), scan.Scan.SensorPose.Position);
        var median = returns.Select(i => (double)scan.Scan.Points.RangeRate[i]).Median();
        foreach (var i in returns.OrderBy(i => Math.Abs(scan.Scan.Points.RangeRate[i] - median)))
        {
            var (prior, point) = (body.Estimate, scan.PositionOf(i));
            var direction = (point - sensor).Unit;
            var measured = scan.Scan.Points.RangeRate[i] + FigureOfEight.Swing(scan.TruthOf(car)).Dot(direction.Xy);

            // An error in bearing mixes in the speed across the beam, and misplaces the return on a turning body.
            var across = prior.Velocity.Xy.Cross(direction.Xy) + prior.YawRate * (prior.Centre - sensor).Length;
            var variance = radar.RangeRateNoise.Squared() + (radar.BearingNoise * across).Squared();
            var lever = (point - prior.Centre).Xy.Cross(direction.Xy);
            var innovation = measured - prior.Velocity.Dot(direction) - prior.YawRate * lever;
            var predicted = prior.VelocityCovariance.Along(direction.Xy) + prior.YawRateVariance * lever * lever;
            if ((predicted < 1 || returns.Count >= FewestForMedian) && innovation * innovation < DopplerGate * (variance + predicted))
            {
                body.Update(new() { Points = [], Sensor = sensor, Noise = radar.RangeNoise, Coverage = Coverage.Scattered, RangeRates = [new(point, direction, measured, variance)] });
            }
        }
    }

    private static BoxError Compare(Body body, TruthObject truth)
    {
        var estimate = body.Estimate;
        var (position, size) = ((estimate.Centre - truth.Pose.Position).Xy, (estimate.Size - truth.Shape.Size).Xy);
        var yaw = Angles.Wrap(estimate.Yaw - truth.Yaw, Math.PI);
        var velocity = (estimate.Velocity - truth.Velocity).Xy - FigureOfEight.Swing(truth);

        var belief = ((RectangleModel)body.Model!).Belief;
        var error = Vector<double>.Build.Dense([position.X, position.Y, yaw, size.X / 2, size.Y / 2]);
        var nees = error * Matrix<double>.Build.Dense(5, 5, belief.BoxCovariance).Cholesky().Solve(error);
        return new(position, yaw, size, velocity, nees, estimate.VelocityCovariance.Inverse.Along(velocity));
    }
}
