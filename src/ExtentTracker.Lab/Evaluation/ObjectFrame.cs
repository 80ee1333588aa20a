using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>One line of a tracks or truth file. Only the truth's <paramref name="Area"/> counts; without one, everything is labelled.</summary>
internal sealed record ObjectFrame(double Stamp, IReadOnlyList<ObjectBox> Objects, LabelledArea? Area = null)
{
    /// <summary>The fixed frame, without a leading slash; null if the line does not say.</summary>
    public string? Frame { get; init; }

    /// <summary>Whether its objects have a probability of existence, as tracks do and labels do not.</summary>
    public bool IsTracked { get; init; }
}

/// <summary>Where the ego is, and the part of its surroundings in which every road user has a label.</summary>
/// <param name="Ego">In the fixed frame.</param>
/// <param name="Yaw">The ego's heading.</param>
/// <param name="FieldOfView">The full angle about that heading, in degrees.</param>
/// <param name="Left">How far the labels reach to the ego's left, m.</param>
internal sealed record LabelledArea(Vec2 Ego, double Yaw, double FieldOfView = 360, double Left = double.PositiveInfinity)
{
    /// <summary>Labels made in a camera's view begin about this far ahead, m.</summary>
    private const double BlindRange = 5;

    public double RangeOf(ObjectBox box) => (box.Centre.Xy - Ego).Length;

    public bool Contains(ObjectBox box)
    {
        var local = (box.Centre.Xy - Ego).Into(Vec2.FromAngle(Yaw));
        var inView = FieldOfView >= 360 || (local.Length >= BlindRange && Math.Abs(double.RadiansToDegrees(local.Angle)) <= FieldOfView / 2);
        return inView && local.Y <= Left;
    }
}
