using ExtentTracker.Core;
using ExtentTracker.Core.Prediction;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds <c>autoware_perception_msgs/PredictedObjects</c>: the tracked objects, each with one path. What stands has a path that stays in place.</summary>
internal sealed class AutowarePredictionsBuilder
{
    private AutowarePredictedObjectsMsg _message;
    private Sequence<AutowarePathMsg> _paths;
    private Sequence<PoseMsg> _poses;

    /// <param name="tracked">The objects as Autoware's, in the same order.</param>
    /// <param name="objects">The tracker's.</param>
    /// <param name="options">The horizon and its steps.</param>
    public ref AutowarePredictedObjectsMsg Build(in AutowareObjectsMsg tracked, ReadOnlySpan<TrackedObject> objects, PredictionOptions options)
    {
        var (steps, step) = options.Sampling;
        _message.Header = tracked.Header;
        _message.Objects.Clear();
        _paths.Clear();
        _poses.Clear();
        Span<PathPoint> path = stackalloc PathPoint[steps + 1];
        for (var i = 0; i < objects.Length; i++)
        {
            PathPredictor.Predict(objects[i], step, path);
            foreach (var point in path)
            {
                _poses.Add(PathsBuilder.PoseAt(objects[i], point));
            }

            _paths.Add(new() { Path = _poses.From(_poses.Count - path.Length), TimeStep = DurationMsg.FromSeconds(step), Confidence = 1 });
            _message.Objects.Add(WithPaths(tracked.Objects[i], _paths.From(i)));
        }

        return ref _message;
    }

    private static AutowarePredictedObjectMsg WithPaths(in AutowareObjectMsg item, Sequence<AutowarePathMsg> paths) => new()
    {
        ObjectId = item.ObjectId,
        ExistenceProbability = item.ExistenceProbability,
        Classification = item.Classification,
        Shape = item.Shape,
        Kinematics = new()
        {
            InitialPoseWithCovariance = item.Kinematics.PoseWithCovariance,
            InitialTwistWithCovariance = item.Kinematics.TwistWithCovariance,
            InitialAccelerationWithCovariance = item.Kinematics.AccelerationWithCovariance,
            PredictedPaths = paths,
        },
    };
}
