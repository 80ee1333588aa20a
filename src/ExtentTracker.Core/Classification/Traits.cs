using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Classification;

/// <summary>How far a track's motion has shown it to be a road user.</summary>
internal enum Travel
{
    Stands = -1,
    Undecided,
    Moves,
    HasTravelled,
}

/// <summary>What the classifier is told of a track, apart from its looks.</summary>
/// <param name="Extent">The bounds on its size.</param>
/// <param name="TopSpeed">The highest speed that it has surely had, m/s.</param>
/// <param name="Travel">What its motion has shown.</param>
/// <param name="Lengthwise">Log odds, from anything but its size, that its length lies along the box's x axis.</param>
/// <param name="MostReturns">The most that one scan has had from it.</param>
/// <param name="HadPrior">Whether its size was last completed from a shape.</param>
internal readonly record struct Traits(Dimensions Extent, double TopSpeed, Travel Travel, double Lengthwise, int MostReturns, bool HadPrior)
{
    /// <summary>How many views have confirmed the upper bounds on its length and on its width.</summary>
    public Vec2 Support { get; init; } = new(1, 1);
}

/// <summary>The bounds on a box's three sizes.</summary>
internal readonly record struct Dimensions(Bound Length, Bound Width, Bound Height)
{
    public Dimensions Turned => new(Width, Length, Height);

    /// <summary>The side of which more has been seen.</summary>
    public Bound Longer => Length.Least > Width.Least ? Length : Width;
}
