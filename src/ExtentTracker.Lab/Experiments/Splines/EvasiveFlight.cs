using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.LinearSpline;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>Time averages of (125) to (127).</summary>
internal readonly record struct FlightScore(double Npe, double Iou, double Chamfer)
{
    public static FlightScore Mean(IReadOnlyCollection<FlightScore> scores) => new(scores.Average(s => s.Npe), scores.Average(s => s.Iou), scores.Average(s => s.Chamfer));
}

/// <summary>The linear-spline paper's tracking test: a fighter that weaves for a minute, at about Mach 0.75 and up to 6 g.</summary>
internal static class EvasiveFlight
{
    /// <summary>The smallest radius of the paper's fighter, which normalises the position error in (125), and its largest, m.</summary>
    public const double InnerRadius = 3, OuterRadius = 16;

    private const double Period = 0.1, Gravity = 9.81;
    private const int Scans = 600, ScoredEvery = 4;

    // The roots of the spectral densities of acceleration (m/s^1.5) and of turn acceleration (rad/s^1.5).
    private const double AccelerationNoise = 2, TurnNoise = 0.04;

    public static (FlightScore Splines, FlightScore Floreo, FlightScore Gp) Run(AirSensor sensor, int seed)
    {
        var random = new Random(seed);
        var shape = ShapeDictionary.BuiltIn("aircraft").Shapes.Single(shape => shape.Name == "multirole_fighter");
        var (barycentre, outline) = (sensor.Barycentre(shape), shape.Outline.ToArray());
        var truth = new PlanarState(default, 0, 240);

        // As in the paper: the true position and velocity, and nothing of the shape.
        var first = new Estimate
        {
            Centre = default,
            Orientation = Quat.Identity,
            Size = new(20, 20, 1),
            Velocity = new(truth.Speed, 0, 0),
            PositionCovariance = Sym2.Isotropic(4),
            VelocityCovariance = Sym2.Isotropic(1),
            YawVariance = 1e-4,
            YawRateVariance = 1e-3,
            SizeVariance = new(1e6, 1e6),
        };
        var body = new Body(new(new() { AccelerationNoise = AccelerationNoise, LinearSpline = sensor.Options with { TurnNoise = TurnNoise } }));
        body.Switch(ModelKind.Named("linear_spline"));
        body.Start(first);
        var model = (LinearSplineModel)body.Model!;
        var (floreo, gp) = (new FloreoTracker(truth, sensor), new GpContour(first, model.Noise));
        List<FlightScore> ours = [], ofFloreo = [], ofGp = [];
        for (var scan = 1; scan <= Scans; scan++)
        {
            truth = Advance(truth, scan * Period);
            var points = Array.ConvertAll(sensor.Measure(shape, random), Place);
            body.Predict(Period, Gait.Rolls);
            body.Update(Observe(points, sensor));
            floreo.Step(Period, points);
            gp.Step(Period, points, sensor);
            if (scan % ScoredEvery == 1)
            {
                var (centre, axis) = (body.Estimate.Centre.Xy, Vec2.FromAngle(body.Estimate.Yaw));
                ours.Add(Score(Array.ConvertAll(model.Outline(default, body.Estimate.Size.Xy, new Vec2[model.Shape.Outline.Length]).ToArray(), vertex => centre + vertex.OutOf(axis))));
                ofFloreo.Add(Score(floreo.Outline));
                ofGp.Add(Score(gp.Outline));
            }
        }

        return (FlightScore.Mean(ours), FlightScore.Mean(ofFloreo), FlightScore.Mean(ofGp));

        Vec2 Place(Vec2 local) => truth.Position + (local - barycentre).OutOf(Vec2.FromAngle(truth.Yaw));

        FlightScore Score(Vec2[] estimated)
        {
            var (actual, (min, max)) = (Array.ConvertAll(outline, Place), Outlines.Bounds(estimated));
            var centroid = (min + max) / 2 + sensor.Barycentre(new DictionaryShape(estimated, 1) { Name = "", Class = "" });
            return new((centroid - truth.Position).Length / InnerRadius, PolygonIou.Of(actual, estimated), OutlineScores.Chamfer(actual, estimated));
        }
    }

    private static PlanarState Advance(PlanarState state, double time)
    {
        var sideways = Gravity * (4 * Math.Sin(Math.Tau * time / 20) + 2 * Math.Sin(Math.Tau * time / 7.5));
        var forwards = 0.6 * Gravity * Math.Sin(Math.Tau * time / 25);
        return new Trajectory(_ => state).From(0, forwards, sideways / state.Speed).At(Period);
    }

    private static View Observe(Vec2[] points, AirSensor sensor) => new()
    {
        Points = Array.ConvertAll(points, point => new SurfacePoint(point.WithZ(0))),
        Sensor = default,
        Noise = sensor.Noise,
        Coverage = Coverage.Surrounding,
    };
}
