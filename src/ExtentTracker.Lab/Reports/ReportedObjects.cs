using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Prediction;
using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Reports;

/// <summary>The road users and movers of one scan, and its labels. Positions count from the ego.</summary>
/// <param name="Time">On the report's clock, s.</param>
/// <param name="Ego">Its x, y, z and yaw.</param>
/// <param name="Objects">Packed.</param>
internal sealed record SceneFrame(double Time, double[] Ego, byte[] Objects);

/// <summary>Counts the objects that are or have been road users or movers, and packs them scan by scan.</summary>
internal sealed class ReportedObjects
{
    private const int MostObjects = 400, MostClasses = 100, PathSteps = 6;

    private readonly List<string> _classes = [ObjectBox.Unknown];
    private Dictionary<long, bool> _hasMoved = [], _next = [];

    /// <summary>Packed classes are indices into this.</summary>
    public IReadOnlyList<string> Classes => _classes;

    public long Count { get; private set; }

    public long Movers { get; private set; }

    public static bool IsRoadUser(TrackedObject item) => !item.IsStationary || item.Class != ObjectBox.Unknown;

    /// <summary>To be given every scan's objects. Returns those that are shown.</summary>
    public List<TrackedObject> Follow(IReadOnlyList<TrackedObject> objects)
    {
        _next.Clear();
        var shown = objects.Where(item => IsRoadUser(item) || _hasMoved.ContainsKey(item.Id)).ToList();
        foreach (var item in shown)
        {
            Count += _hasMoved.TryGetValue(item.Id, out var hadMoved) ? 0 : 1;
            Movers += !hadMoved && !item.IsStationary ? 1 : 0;
            _next[item.Id] = hadMoved || !item.IsStationary;
        }

        (_hasMoved, _next) = (_next, _hasMoved);
        return shown;
    }

    public int IndexOf(string className)
    {
        if (_classes.Count < MostClasses && !_classes.Contains(className))
        {
            _classes.Add(className);
        }

        return Math.Max(0, _classes.IndexOf(className));
    }

    public byte[] Pack(List<TrackedObject> objects, MatchedFrame? labels, Vec3 ego, double horizon)
    {
        var packer = new Packer();
        packer.List([.. objects.OrderBy(item => (item.Pose.Position - ego).LengthSquared).Take(MostObjects)], item => packer
            .Whole(item.Id)
            .Whole(IndexOf(item.Class))
            .Vector(item.Pose.Position - ego)
            .Angle(item.Pose.Orientation.Yaw)
            .Vector(item.Size)
            .Whole((int)item.Mode)
            .Whole(item.IsStationary ? 0 : 1)
            .Vector(item.Velocity.Xy)
            .Measure(Math.Sqrt(item.VelocityCovariance.Along(item.Velocity.Xy.Unit)))
            .Points(PathOf(item, horizon)));
        packer.List([.. (labels?.Labels ?? []).Take(MostObjects)], label => packer
            .Whole(labels!.Matches.FirstOrDefault(match => match.Label == label)?.Track.Id ?? 0)
            .Whole(IndexOf(label.Class))
            .Vector(label.Centre - ego)
            .Angle(label.Yaw)
            .Vector(label.Size));
        return packer.List([.. (labels?.Strays ?? []).Take(MostObjects)], stray => packer.Whole(stray.Id)).ToArray();
    }

    /// <summary>From the object's centre.</summary>
    private static Vec2[] PathOf(TrackedObject item, double horizon)
    {
        var path = new PathPoint[item.IsStationary ? 0 : PathSteps + 1];
        PathPredictor.Predict(item, horizon / PathSteps, path);
        return [.. path.Skip(1).Select(point => point.Position - item.Pose.Position.Xy)];
    }
}
