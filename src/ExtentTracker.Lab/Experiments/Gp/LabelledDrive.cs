using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Ros.Parameters;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>One label in one lidar scan, and an even subset of the returns inside it.</summary>
internal sealed record CutOut(double Time, ObjectBox Label, SurfacePoint[] Points, Vec3 Sensor);

/// <summary>Cuts the vehicles out of a recording by their labels.</summary>
internal static class LabelledDrive
{
    /// <summary>Returns this near a label's sides and top are its own, and those this near its base are the road's, m.</summary>
    private const double Margin = 0.15, Road = 0.3;

    /// <summary>A vehicle is followed from the first scan with so many returns, if it has as many in so many scans.</summary>
    private const int LeastReturns = 30, LeastScans = 20;

    private static readonly string[] Vehicles = ["car", "van", "truck", "bus"];

    /// <summary>The scans of each vehicle that is seen well for long enough, in the order of their ids.</summary>
    public static List<CutOut[]> Read(string folder, ILogger log, CancellationToken cancellation)
    {
        var truth = TruthFile.Read(folder, Warn);
        var (parameters, cutOuts) = (new ParameterSet(), new List<CutOut>());
        using var bag = Bag.Open(folder, Warn, cancellation);
        var replay = new BagReplay(bag, new ReplayPlan(bag, parameters), parameters, log);
        replay.Pipeline.ScanProcessed += (in processed) =>
        {
            var (scan, stamp) = (processed.Scan, processed.Stamp / 1e9);
            if (scan.Kind == SensorKind.Lidar && TruthFile.At(truth, processed.Stamp) is { } labels)
            {
                var returns = Placed(scan);
                var counted = labels.Objects.Where(label => Vehicles.Contains(label.Class) && new ScoringRules().Counts(label, labels.Area));
                cutOuts.AddRange(counted.Select(label => new CutOut(stamp, label, Inside(label, returns), scan.SensorPose.Position)));
            }
        };
        replay.Run(_ => { }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        List<CutOut[]> vehicles =
        [
            .. from cutOut in cutOuts
               where cutOut.Points.Length >= LeastReturns
               group cutOut by cutOut.Label.Id into scans
               where scans.Count() >= LeastScans
               orderby scans.Key
               select scans.OrderBy(cutOut => cutOut.Time).ToArray(),
        ];
        return vehicles.Count > 0 ? vehicles : throw new InputException(
            $"{Path.Combine(folder, TruthFile.Name)} labels no vehicle that has {LeastReturns} lidar returns in {LeastScans} scans. Its stamps and frame must be those of the bag, and its boxes need z and height.");

        void Warn(string message) => log.LogWarning("{Message}", message);
    }

    /// <summary>In the fixed frame, with the sensor's motion during the sweep removed.</summary>
    private static SurfacePoint[] Placed(Scan scan)
    {
        var (points, twist) = (scan.Points, scan.SensorTwist);
        var placed = new SurfacePoint[points.Count];
        for (var i = 0; i < placed.Length; i++)
        {
            var (ray, time) = (scan.SensorPose.Orientation.Rotate(new(points.X[i], points.Y[i], points.Z[i])), (double)points.Time[i]);
            placed[i] = new(scan.SensorPose.Position + ray + (twist.Linear + twist.Angular.Cross(ray)) * time, time);
        }

        return placed;
    }

    private static SurfacePoint[] Inside(ObjectBox label, SurfacePoint[] returns)
    {
        var (axis, half) = (Vec2.FromAngle(label.Yaw), label.Size / 2);
        var inside = Array.FindAll(returns, point =>
        {
            var offset = point.Position - label.Centre;
            var (x, y) = (offset.Xy - label.Velocity * point.Time).Into(axis);
            return Math.Abs(x) < half.X + Margin && Math.Abs(y) < half.Y + Margin && offset.Z < half.Z + Margin && offset.Z > Road - half.Z;
        });

        // A stride through rings and bearings could fall in step with them.
        new Random(inside.Length).Shuffle(inside);
        return inside[..Math.Min(inside.Length, ClusterSample.PointBudget)];
    }
}
