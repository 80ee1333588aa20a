using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Lab.Experiments.Rectangle;

/// <summary>Table I of the paper, for both forms of the filter.</summary>
internal sealed class RectangleExperiment : IExperiment
{
    // A NEES test needs process noise that suits the scene. This car does not slip, and it drives more smoothly than traffic.
    private static readonly TrackerOptions Smooth = new()
    {
        AccelerationNoise = 0.45,
        LastingAcceleration = 0.8,
        Rectangle = new() { SideSlip = 0.05, TurnRate = 0.25 },
    };

    private static readonly Form[] Forms =
    [
        new("rectangle", "rectangle", Smooth),
        new("rectangle_rbpf", "rectangle_rbpf", Smooth),
        new("rectangle, default noise", "rectangle", new()),
    ];

    public string Name => "rectangle";

    public string Description =>
        "Broßeit, Rapp, Appenrodt and Dickmann, Probabilistic Rectangular-Shape Estimation for Extended Object Tracking. "
        + "Its real drive is replaced by a simulated one: a 25 Hz laser and two 15 Hz radars watch a car with cut corners "
        + "drive figures of eight for 30 s behind two obstacles. Lengths and widths are full sizes.";

    public int DefaultRuns => 10;

    public IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation)
    {
        var scene = new FigureOfEight();
        var errors = Forms.ToDictionary(form => form, _ => (Fused: new List<BoxError>(), LaserOnly: new List<BoxError>()));
        for (var seed = 1; seed <= runs; seed++)
        {
            var scans = Simulator.Run(scene.Scene, FigureOfEight.Seconds, seed).ToList();
            foreach (var form in Forms)
            {
                cancellation.ThrowIfCancellationRequested();
                errors[form].Fused.AddRange(RectangleTrial.Run(ModelKind.Named(form.Model), form.Options, useDoppler: true, scene, scans));
                errors[form].LaserOnly.AddRange(RectangleTrial.Run(ModelKind.Named(form.Model), form.Options, useDoppler: false, scene, scans));
            }

            progress.Report((double)seed / runs);
        }

        return [.. Forms.SelectMany(form => Rows(form.Name, isMatched: form.Options == Smooth, errors[form].Fused, errors[form].LaserOnly))];
    }

    private static IEnumerable<ExperimentRow> Rows(string form, bool isMatched, List<BoxError> fused, List<BoxError> laserOnly)
    {
        ExperimentRow Table(string metric, Func<BoxError, double> error, double paper) => new(form, metric, Rms(fused, error), paper, paper, Better.Lower);

        IEnumerable<ExperimentRow> Consistency(string part, Func<BoxError, double> nees, int freedom)
        {
            var bound = ChiSquared.InvCDF(freedom, 0.95);
            var inside = fused.Average(error => nees(error) <= bound ? 1.0 : 0.0);
            yield return new(form, $"{part} NEES per degree of freedom", fused.Average(nees) / freedom, null, 1.3, Better.Lower);
            yield return new(form, $"{part} errors inside the 95 % bound", inside, null, 0.9, Better.Higher);

            // Noise that allows for real traffic must be too wide for this drive.
            yield return new(form, $"{part} errors outside the 95 % bound", 1 - inside, null, isMatched ? 0.01 : null, Better.Higher);
        }

        var (with, without) = (Rms(fused, error => error.Velocity.Length), Rms(laserOnly, error => error.Velocity.Length));
        return
        [
            Table("x RMSE, m", error => error.Position.X, 0.08),
            Table("y RMSE, m", error => error.Position.Y, 0.10),
            Table("yaw RMSE, degrees", error => double.RadiansToDegrees(error.Yaw), 1.73),
            Table("length RMSE, m", error => error.Size.X, 0.16),
            Table("width RMSE, m", error => error.Size.Y, 0.14),
            .. Consistency("box", error => error.BoxNees, 5),
            .. Consistency("velocity", error => error.VelocityNees, 2),
            new(form, "velocity RMSE, m/s", with, null, null, Better.Lower),
            new(form, "velocity RMSE without Doppler, m/s", without, null, null, Better.Lower),
            new(form, "velocity RMSE with Doppler over without", with / without, null, 0.9, Better.Lower),
        ];
    }

    private static double Rms(List<BoxError> errors, Func<BoxError, double> part) => Math.Sqrt(errors.Average(error => part(error).Squared()));

    private sealed record Form(string Name, string Model, TrackerOptions Options);
}
