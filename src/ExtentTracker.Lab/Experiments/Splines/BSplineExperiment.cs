using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Splines;

/// <summary>Figure 5 of Han, Kefferpütz and Beyerer.</summary>
internal sealed class BSplineExperiment : IExperiment
{
    private const int UsualControlPoints = 10;

    private static readonly int[] ControlPoints = [5, UsualControlPoints, 15];
    private static readonly (string Name, Coverage Coverage)[] Sources = [("sampled", Coverage.Surrounding), ("lidar", Coverage.Facing), ("radar", Coverage.Scattered)];

    public string Name => "bspline";

    public string Description =>
        "Han, Kefferpütz and Beyerer, 3D Extended Object Tracking based on Extruded B-Spline Side View Profiles. "
        + "The paper uses CARLA and only plots its results. Here the simulator's vehicles change lane, turn left, stop and move off past four masts "
        + "for 26 s, scored after the first 5 s. The filter finds the width itself. Lidar views have their ends, and radar views their Doppler; from radar it learns no heights.";

    public int DefaultRuns => 10;

    public IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation)
    {
        (string Name, Shape Shape, double Iou)[] vehicles = [("small car", Shapes.SmallCar(), 0.80), ("van", Shapes.Van(), 0.80), ("bus", Shapes.Bus(), 0.88)];
        var (rows, done) = (new List<ExperimentRow>(), 0);
        foreach (var (vehicle, source) in vehicles.SelectMany(vehicle => Sources.Select(source => (vehicle, source))))
        {
            var scores = ControlPoints.ToDictionary(count => count, _ => new List<DriveScore>());
            for (var seed = 1; seed <= runs; seed++)
            {
                cancellation.ThrowIfCancellationRequested();
                var drive = new RoadsideDrive(vehicle.Shape, source.Coverage, seed);
                Array.ForEach(ControlPoints, count => scores[count].Add(drive.Track(count)));
                progress.Report((double)++done / (runs * vehicles.Length * Sources.Length));
            }

            foreach (var count in ControlPoints)
            {
                var (name, isSampled) = ($"{vehicle.Name}, {source.Name}, {count} control points", source.Coverage == Coverage.Surrounding);
                rows.Add(new(name, "side_iou", scores[count].Average(s => s.Iou), null, isSampled && count == UsualControlPoints ? vehicle.Iou : null, Better.Higher));
                if (count == UsualControlPoints)
                {
                    rows.Add(new(name, "position_rmse", Math.Sqrt(scores[count].Average(s => s.Position * s.Position)), null, isSampled ? null : 0.3, Better.Lower));
                    rows.Add(new(name, "yaw_rmse", Math.Sqrt(scores[count].Average(s => s.Yaw * s.Yaw)), null, isSampled ? null : 0.05, Better.Lower));
                }
            }
        }

        return rows;
    }
}
