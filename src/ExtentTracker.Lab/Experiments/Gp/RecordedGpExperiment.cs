using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>Table IV of Kumru and Özkan, on the vehicles of any labelled recording.</summary>
internal sealed class RecordedGpExperiment(List<CutOut[]> vehicles) : IExperiment
{
    /// <summary>A lidar's, m.</summary>
    private const double Noise = 0.03;

    /// <summary>The first estimate's errors on each axis: m, m/s, rad, and a share of the size. The filter is told as much.</summary>
    private const double CentreError = 0.2, VelocityError = 1, AngleError = 0.02, SizeError = 0.05;

    /// <summary>The larger of the paper's two results: m and degrees.</summary>
    private static readonly (string Model, double Centre, double Yaw)[] Paper = [("gp3d", 0.23, 1.40), ("gp_projection", 0.27, 3.81)];

    public string Name => "gp";

    public string Description =>
        "Kumru and Özkan, Three-Dimensional Extended Object Tracking and Shape Learning Using Gaussian Processes, on real data. "
        + "Each vehicle's returns are cut out by its label, and the box around the learned shape is compared with that label. The filters have their default "
        + "settings and no free space or class, and start from the first label, off by 0.2 m, 1 m/s, 0.02 rad and 5 % in size. "
        + "The paper's figures are the worse of its two moving KITTI cars.";

    public int DefaultRuns => 10;

    public IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation)
    {
        var (rows, done) = (new List<ExperimentRow>(), 0);
        foreach (var (model, centre, yaw) in Paper)
        {
            List<Error> moving = [], standing = [];
            foreach (var scans in vehicles)
            {
                cancellation.ThrowIfCancellationRequested();
                var errors = Enumerable.Range(1, runs).SelectMany(seed => Follow(model, scans, seed)).ToList();
                var moves = scans.Any(scan => scan.Label.IsMover);
                (moves ? moving : standing).AddRange(errors);
                rows.AddRange(moves ? Rows($"{model}, {scans[0].Label.Class} {scans[0].Label.Id}", errors) : []);
                progress.Report((double)++done / (Paper.Length * vehicles.Count));
            }

            rows.AddRange(Rows($"{model}, all that move", moving, centre, yaw));
            rows.AddRange(Rows($"{model}, all that stand", standing));
        }

        return rows;
    }

    private static ExperimentRow[] Rows(string name, List<Error> errors, double? centre = null, double? yaw = null) => errors.Count == 0 ? [] :
    [
        new(name, "centre_rmse", Math.Sqrt(errors.Average(e => e.Centre * e.Centre)), centre, centre * GpExperiment.ErrorMargin, Better.Lower),
        new(name, "yaw_rmse_deg", Math.Sqrt(errors.Average(e => e.Yaw * e.Yaw)), yaw, yaw * GpExperiment.ErrorMargin, Better.Lower),
        new(name, "velocity_rmse", Math.Sqrt(errors.Average(e => e.Velocity * e.Velocity)), null, null, Better.Lower),
    ];

    private static List<Error> Follow(string model, CutOut[] scans, int seed)
    {
        var (body, errors, time) = (new Body(new(new TrackerOptions())), new List<Error>(), scans[0].Time);
        body.Switch(ModelKind.Named(model));
        body.Start(FirstEstimate(scans[0].Label, new Random(seed)));
        foreach (var (now, label, points, sensor) in scans)
        {
            body.Predict(now - time, Gait.Rolls);
            body.Update(new() { Points = points, Sensor = sensor, Noise = Noise, Coverage = Coverage.Facing });
            var estimate = body.Kinematics.Describe(body.Model!.Bounds);
            var yaw = double.RadiansToDegrees(Angles.Wrap(estimate.Yaw - label.Yaw, Math.PI));
            errors.Add(new((estimate.Centre - label.Centre).Xy.Length, yaw, (estimate.Velocity.Xy - label.Velocity).Length));
            time = now;
        }

        return errors;
    }

    private static Estimate FirstEstimate(ObjectBox label, Random random) => new()
    {
        Centre = label.Centre + new Vec3(random.Gaussian(CentreError), random.Gaussian(CentreError), 0),
        Velocity = (label.Velocity + new Vec2(random.Gaussian(VelocityError), random.Gaussian(VelocityError))).WithZ(0),
        Orientation = Quat.FromYaw(label.Yaw + random.Gaussian(AngleError)),
        Size = label.Size * (1 + random.Gaussian(SizeError)),
        SizeVariance = new Vec2(label.Size.X * label.Size.X, label.Size.Y * label.Size.Y) * (SizeError * SizeError),
        PositionCovariance = Sym2.Isotropic(CentreError * CentreError),
        VelocityCovariance = Sym2.Isotropic(VelocityError * VelocityError),
        YawVariance = AngleError * AngleError,
        YawRateVariance = 0.02,
    };

    /// <summary>In one scan: m, degrees and m/s.</summary>
    private readonly record struct Error(double Centre, double Yaw, double Velocity);
}
