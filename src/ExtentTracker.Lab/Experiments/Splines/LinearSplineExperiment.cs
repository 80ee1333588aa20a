using ExtentTracker.Core.Models.LinearSpline;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>The classification test and table 1 of Tesori, Battistelli and Chisci.</summary>
internal sealed class LinearSplineExperiment : IExperiment
{
    private const int ScansPerRun = 100;

    private static readonly (AirSensor Sensor, double Paper)[] Classification = [(new(Scattering.Contour, 5, 1), 0.86), (new(Scattering.Surface, 5, 1), 0.79)];

    private static readonly (AirSensor Sensor, bool IsBest, FlightScore Paper, FlightScore PaperGp)[] Tracking =
    [
        (new(Scattering.Contour, 1, 0.1), true, new(0.07, 0.66, 0.51), new(0.23, 0.41, 0.66)),
        (new(Scattering.Surface, 1, 0.1), true, new(0.04, 0.76, 0.34), new(1.03, 0.16, 8.09)),
        (new(Scattering.Contour, 10, 1), false, new(0.10, 0.55, 0.76), new(0.23, 0.39, 2.11)),
        (new(Scattering.Surface, 10, 1), false, new(0.07, 0.62, 0.60), new(0.39, 0.26, 3.80)),
    ];

    public string Name => "linear-spline";

    public string Description =>
        "Tesori, Battistelli and Chisci, Extended Object Tracking and Classification Based on Linear Splines. "
        + "The paper gives neither its 21 aircraft nor its flight. Here they are the built-in aircraft, whose two fighters under test have about the "
        + "paper's contour length and area, and a minute of weaving at about Mach 0.75 and up to 6 g. The GP baseline shares our motion model. "
        + "FL:OREO is the paper's own tracker, on the same points.";

    public int DefaultRuns => 20;

    public IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation)
    {
        var (rows, done) = (new List<ExperimentRow>(), 0);
        foreach (var (sensor, paper) in Classification)
        {
            var shaper = new Shaper(sensor.Options with { Particles = 1000 });
            var delta = Enumerable.Range(0, shaper.Count).Single(i => shaper[i].Name == "delta_fighter");
            var scores = Seeds(seed => (Delta: Accuracy(shaper, sensor, _ => delta, ScansPerRun, seed), All: Accuracy(shaper, sensor, scan => scan % shaper.Count, 2 * shaper.Count, seed)));
            rows.Add(new($"one scan, {sensor.Name}, delta fighter", "accuracy", scores.Average(s => s.Delta), paper, paper, Better.Higher));
            rows.Add(new($"one scan, {sensor.Name}, all 21", "accuracy", scores.Average(s => s.All), null, null, Better.Higher));
        }

        foreach (var (sensor, isBest, paper, paperGp) in Tracking)
        {
            var scores = Seeds(seed => EvasiveFlight.Run(sensor, seed));
            var (ours, gp) = (FlightScore.Mean([.. scores.Select(s => s.Splines)]), FlightScore.Mean([.. scores.Select(s => s.Gp)]));
            var floreo = FlightScore.Mean([.. scores.Select(s => s.Floreo)]);
            var name = $"flight, {sensor.Name}, {(isBest ? "dense" : "sparse")}";
            rows.Add(new(name, "iou", ours.Iou, paper.Iou, paper.Iou, Better.Higher));
            rows.Add(new(name, "npe", ours.Npe, paper.Npe, paper.Npe, Better.Lower));
            rows.Add(new(name, "chamfer", ours.Chamfer, paper.Chamfer, paper.Chamfer, Better.Lower));
            rows.Add(new(name, "floreo_iou", floreo.Iou, paper.Iou, null, Better.Higher));
            rows.Add(new(name, "floreo_npe", floreo.Npe, paper.Npe, null, Better.Lower));
            rows.Add(new(name, "floreo_npe_by_outer_radius", floreo.Npe * EvasiveFlight.InnerRadius / EvasiveFlight.OuterRadius, paper.Npe, null, Better.Lower));
            rows.Add(new(name, "floreo_chamfer", floreo.Chamfer, paper.Chamfer, null, Better.Lower));
            rows.Add(new(name, "gp_iou", gp.Iou, paperGp.Iou, null, Better.Higher));
            rows.Add(new(name, "iou_over_gp", ours.Iou - gp.Iou, Math.Round(paper.Iou - paperGp.Iou, 2), 0, Better.Higher));
        }

        return rows;

        List<T> Seeds<T>(Func<int, T> run) =>
        [
            .. Enumerable.Range(1, runs).Select(seed =>
            {
                cancellation.ThrowIfCancellationRequested();
                progress.Report((double)++done / (runs * (Classification.Length + Tracking.Length)));
                return run(seed);
            }),
        ];
    }

    /// <summary>The share of single scans, of a shape in a known pose, whose likeliest explanation is that shape.</summary>
    private static double Accuracy(Shaper shaper, AirSensor sensor, Func<int, int> shapeIn, int scans, int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, scans).Select(shapeIn).Average(truth =>
        {
            var points = Array.ConvertAll(sensor.Measure(shaper[truth], random), point => point - shaper.Barycentre(truth));
            var likeliest = Enumerable.Range(0, shaper.Count)
                .MaxBy(i => shaper.LogLikelihood(i, new ShapePlacement(-shaper.Barycentre(i), new(1, 0), shaper[i].Size.Xy), points, sensor.Noise));
            return likeliest == truth ? 1 : 0;
        });
    }
}
