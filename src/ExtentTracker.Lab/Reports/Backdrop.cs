using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Gathering;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Output;

namespace ExtentTracker.Lab.Reports;

/// <summary>What surrounds the road users in one scan: a bounded choice of its returns, and the outlines of structure. Positions count from the ego.</summary>
/// <param name="Time">On the report's clock, s.</param>
/// <param name="Origin">The ego's position.</param>
/// <param name="Structure">The packed outlines.</param>
/// <param name="Layers">Each has an even share of the lidar's returns, so that a long run can give up all but the first.</param>
internal sealed record Backdrop(double Time, double[] Origin, byte[] Structure, byte[][] Layers)
{
    public const int MostRadarReturns = 1000;

    private const int MostOutlines = 300, MostCorners = 24, LayerCount = 2;

    /// <summary>A layer's returns are sorted into cubes of this size, m, so that most steps between them fit a byte an axis.</summary>
    private const double Tile = 0.6;

    /// <summary>For the ground, other obstacles and road users: how many returns are kept, and how far apart at least, m.</summary>
    private static readonly (int Most, double Cell)[] Kinds = [(5000, 0.3), (10_000, 0.15), (6000, 0.06)];

    public static Backdrop Of(double time, double[] origin, in ProcessedScan processed, ScanReturns returns, IEnumerable<Vec3> radar)
    {
        var (ego, scale) = (processed.Scan.EgoPose.Position, processed.Tracker.Options.Segmentation.Scale);
        var objects = processed.Tracker.Objects;
        var roadUsers = objects.Where(ReportedObjects.IsRoadUser).Select(item => item.Id).ToHashSet();
        var kinds = Kinds.Select(_ => new Dictionary<Voxel, Vec3>()).ToArray();
        for (var i = 0; i < returns.Count && processed.Scan.Kind != SensorKind.Radar; i++)
        {
            if (returns.Labels[i] is >= PointLabels.Ground and var label)
            {
                var (kind, point) = (label == PointLabels.Ground ? 0 : roadUsers.Contains(label) ? 2 : 1, returns.PlaceOf(i) - ego);
                kinds[kind].TryAdd(Voxel.Of(point, Kinds[kind].Cell * scale), point);
            }
        }

        var chosen = kinds.Select((points, kind) => Thinning.Evenly([.. points.Values.OrderBy(point => Voxel.Of(point, Tile).Order)], Kinds[kind].Most)).ToList();
        var layers = Enumerable.Range(0, LayerCount).Select(layer =>
        {
            var packer = new Packer();
            chosen.ForEach(points => packer.Points([.. points.Where((_, i) => i % LayerCount == layer)]));
            return packer.Points([.. radar.Take(layer == 0 ? MostRadarReturns : 0).Select(point => point - ego)]).ToArray();
        });
        return new(time, origin, Outlines(objects.Where(item => !roadUsers.Contains(item.Id)), ego), [.. layers]);
    }

    /// <summary>Its share of the page.</summary>
    public long Bytes() => PageJson.SizeOf(Structure) + Layers.Sum(PageJson.SizeOf) + PageJson.Overhead;

    public Backdrop Lightened() => this with { Layers = [Layers[0]] };

    private static byte[] Outlines(IEnumerable<TrackedObject> structure, Vec3 ego)
    {
        var packer = new Packer();
        return packer.List([.. structure.OrderBy(item => (item.Pose.Position - ego).LengthSquared).Take(MostOutlines)], item => packer
            .Whole(item.Id)
            .Whole((int)item.Mode)
            .Measure(item.Pose.Position.Z - item.Size.Z / 2 - ego.Z)
            .Measure(item.Size.Z)
            .Points([.. Thinning.Evenly(item.Footprint.ToArray(), MostCorners).Select(corner => corner - ego.Xy)])).ToArray();
    }
}
