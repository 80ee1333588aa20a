using System.Buffers.Binary;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds <c>autoware_perception_msgs/TrackedObjects</c>, whose twist, acceleration and footprint are in each object's own frame.</summary>
internal sealed class AutowareBuilder
{
    /// <summary>The tracker gives no covariance for its acceleration, so the spread of ordinary driving stands in, (m/s²)².</summary>
    private const double AccelerationVariance = 4;

    private AutowareObjectsMsg _message;
    private Sequence<AutowareClassMsg> _classes;
    private Sequence<Point32Msg> _corners;

    public ref AutowareObjectsMsg Build(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, IReadOnlyList<string> classes)
    {
        _message.Header = header;
        _message.Objects.Clear();
        _classes.Clear();
        _corners.Clear();
        foreach (var item in objects)
        {
            ref var entry = ref _message.Objects.Next();
            BinaryPrimitives.WriteInt64LittleEndian(entry.ObjectId.Uuid, item.Id);
            entry.ExistenceProbability = (float)item.ExistenceProbability;
            entry.Classification = Classify(item, classes);
            Describe(item, ref entry.Kinematics);
            entry.Shape = ShapeOf(item);
        }

        return ref _message;
    }

    private static bool IsPolygon(TrackedObject item) => item is { IsStationary: true, Class: "unknown", Footprint.Length: > 2 };

    private static byte LabelOf(string name) => name switch
    {
        "car" => AutowareClassMsg.Car,
        "truck" => AutowareClassMsg.Truck,
        "bus" => AutowareClassMsg.Bus,
        "trailer" => AutowareClassMsg.Trailer,
        "motorcycle" => AutowareClassMsg.Motorcycle,
        "bicycle" => AutowareClassMsg.Bicycle,
        "pedestrian" => AutowareClassMsg.Pedestrian,
        "animal" => AutowareClassMsg.Animal,
        _ => AutowareClassMsg.Unknown,
    };

    private static void Describe(TrackedObject item, ref AutowareKinematicsMsg kinematics)
    {
        var (axis, spread) = (Vec2.FromAngle(item.Pose.Orientation.Yaw), item.VelocityCovariance);
        Soundness.Describe(item, ref kinematics.PoseWithCovariance);
        kinematics.TwistWithCovariance.Twist = new(item.Pose.Orientation.Inverse.Rotate(item.Velocity), new Vec3(0, 0, item.YawRate));
        Soundness.Fill(ref kinematics.TwistWithCovariance.Covariance, new(spread.Along(axis), axis.Dot(spread * axis.Left), spread.Along(axis.Left)), item.YawRateVariance);
        kinematics.AccelerationWithCovariance.Accel.Linear = item.Pose.Orientation.Inverse.Rotate(item.Acceleration);
        Soundness.Fill(ref kinematics.AccelerationWithCovariance.Covariance, Sym2.Isotropic(AccelerationVariance), 1);
        kinematics.IsStationary = item.IsStationary;
        kinematics.OrientationAvailability = item.IsFrontKnown ? AutowareKinematicsMsg.Available
            : IsPolygon(item) ? AutowareKinematicsMsg.Unavailable
            : AutowareKinematicsMsg.SignUnknown;
    }

    /// <summary>The most probable first, because some consumers read only that.</summary>
    private Sequence<AutowareClassMsg> Classify(TrackedObject item, IReadOnlyList<string> classes)
    {
        Span<double> byLabel = stackalloc double[AutowareClassMsg.Animal + 1];
        for (var i = 0; i < item.ClassProbabilities.Length; i++)
        {
            byLabel[LabelOf(classes[i])] += item.ClassProbabilities[i];
        }

        var (first, best) = (_classes.Count, LabelOf(item.Class));
        _classes.Add(new(best, (float)byLabel[best]));
        for (byte label = 0; label < byLabel.Length; label++)
        {
            if (label != best && byLabel[label] > 0)
            {
                _classes.Add(new(label, (float)byLabel[label]));
            }
        }

        return _classes.From(first);
    }

    private AutowareShapeMsg ShapeOf(TrackedObject item)
    {
        if (!IsPolygon(item))
        {
            return new() { Type = AutowareShapeMsg.BoundingBox, Dimensions = item.Size };
        }

        var (first, axis) = (_corners.Count, Vec2.FromAngle(item.Pose.Orientation.Yaw));
        foreach (var corner in item.Footprint)
        {
            var (x, y) = (corner - item.Pose.Position.Xy).Into(axis);
            _corners.Add(new((float)x, (float)y, 0));
        }

        return new() { Type = AutowareShapeMsg.Polygon, Footprint = new() { Points = _corners.From(first) }, Dimensions = item.Size };
    }
}
