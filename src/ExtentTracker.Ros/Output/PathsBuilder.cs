using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Prediction;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds <c>extent_tracker/PredictedPaths</c>.</summary>
internal sealed class PathsBuilder
{
    private readonly CollisionForecast _collisions = new();
    private PredictedPathsMsg _message;
    private Sequence<PathPointMsg> _points;

    public ref PredictedPathsMsg Build(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, in Scan scan, EgoOptions ego, PredictionOptions options)
    {
        var (steps, step) = options.Sampling;
        (_message.Header, _message.TimeStep) = (header, DurationMsg.FromSeconds(step));
        _message.Paths.Clear();
        _points.Clear();
        _collisions.PredictEgo(scan.EgoPose, scan.EgoTwist, ego, options.Horizon);
        Span<PathPoint> path = stackalloc PathPoint[steps + 1];
        foreach (var item in objects)
        {
            PathPredictor.Predict(item, step, path);
            foreach (var point in path)
            {
                _points.Add(Describe(item, point));
            }

            _message.Paths.Add(new()
            {
                Id = (ulong)item.Id,
                ClassName = item.Class,
                Size = item.Size,
                Velocity = item.Velocity,
                Acceleration = item.Acceleration,
                TimeToCollision = (float)_collisions.TimeToCollision(item),
                Points = _points.From(_points.Count - path.Length),
            });
        }

        return ref _message;
    }

    /// <summary>The object keeps its height and its tilt.</summary>
    public static Pose PoseAt(TrackedObject item, PathPoint point) =>
        new(point.Position.WithZ(item.Pose.Position.Z), Quat.FromYaw(point.Yaw - item.Pose.Orientation.Yaw) * item.Pose.Orientation);

    private static PathPointMsg Describe(TrackedObject item, PathPoint point)
    {
        var (message, spread) = (new PathPointMsg { Pose = PoseAt(item, point) }, Soundness.OrUnknown(point.Covariance));
        (message.Covariance[0], message.Covariance[1], message.Covariance[2], message.Covariance[3]) = (spread.Xx, spread.Xy, spread.Xy, spread.Yy);
        return message;
    }
}
