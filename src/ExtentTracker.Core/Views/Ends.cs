using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Views;

/// <summary>The outermost return towards one side, and how much further the object could reach there without standing where a beam has passed.</summary>
/// <param name="Point">In the fixed frame, where it was at <see cref="Ends.Time"/>.</param>
/// <param name="Slack">Metres: little for an end in the open, much for one made by occlusion or the field of view.</param>
internal readonly record struct End(Vec2 Point, double Slack)
{
    /// <summary>The slack of an end that nothing bounds, m.</summary>
    public const double Unbounded = 60;
}

/// <summary>One end for each side of a box, in the order of <see cref="Box.Normal"/>.</summary>
[InlineArray(4)]
internal struct FourEnds
{
    private End _first;
}

/// <summary>How far an object was seen to reach along each of its axes, and how far it may.</summary>
/// <param name="Sides">Along the axes of the body's frame.</param>
/// <param name="Time">When they were measured, after the time that the body is predicted to, s.</param>
/// <param name="Ground">The height of the ground under it, in the fixed frame.</param>
/// <param name="Top">Of its highest return above that, m.</param>
/// <param name="Headroom">How much higher it could reach unseen, m.</param>
internal readonly record struct Ends(FourEnds Sides, double Time, double Ground, double Top, double Headroom)
{
    /// <summary>The error of the ground's height under an object, m.</summary>
    public const double GroundError = 0.1;

    /// <summary>The slack of an end that the first or second probe beyond it found free, m.</summary>
    private const double Close = 0.4;

    /// <summary>
    /// The first of two opposite sides between which a lone ring has shown all that there is at its height, if any. More may lie
    /// under it, but from scan to scan those two ends mark the same places on the body.
    /// </summary>
    public int? WholeSlice { get; init; }

    public End this[int side] => Sides[side];

    /// <summary>Whether beams went past close by on two opposite sides, so that it is no piece of something larger.</summary>
    public bool StandsFree => Math.Min(Math.Max(this[0].Slack, this[2].Slack), Math.Max(this[1].Slack, this[3].Slack)) < Close;
}
