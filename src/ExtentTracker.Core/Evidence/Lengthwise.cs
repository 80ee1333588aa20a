using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;

namespace ExtentTracker.Core.Evidence;

/// <summary>The log odds that a body's length lies along its box's axis, and not across it. The odds are tuned, and were not counted.</summary>
internal static class Lengthwise
{
    /// <summary>For what stands where it has driven: a few hundred to one.</summary>
    public const double OfArrived = 6;

    /// <summary>For each m/s by which it goes faster along the axis than across it, and the most that this says.</summary>
    private const double PerSpeed = 3, Sure = 9;

    /// <summary>Along a street whose direction is certain: 150 to one.</summary>
    private const double AlongStreet = 5;

    /// <summary>Keeps a box that has been completed one way round from turning to and fro.</summary>
    private const double Hysteresis = 0.3;

    /// <param name="velocity">In the box's frame.</param>
    /// <param name="hasTravelled">Whether it has gone so far that its direction is sure, however slow it is.</param>
    public static double OfMover(Vec2 velocity, bool hasTravelled)
    {
        var direction = velocity.Unit;
        var weight = Math.Max(PerSpeed * velocity.Length, hasTravelled ? Sure : 0);
        return Math.Clamp(weight * (Math.Abs(direction.X) - Math.Abs(direction.Y)), -Sure, Sure);
    }

    public static double OfParked(Vec2 axis, StreetDirection street, bool isCompleted)
    {
        var cos = axis.Dot(Vec2.FromAngle(street.Yaw));
        return AlongStreet * street.Confidence * (2 * cos * cos - 1) + (isCompleted ? Hysteresis : 0);
    }
}
