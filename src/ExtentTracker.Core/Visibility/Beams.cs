using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core.Visibility;

/// <summary>
/// The beams around a place in a range image, as sets of pixels. Each of three columns has 16 bits, with the place's row in
/// their middle. Which beams there are, and where they end, cannot be predicted, and sets need no branch.
/// </summary>
/// <param name="Returned">The pixels that have a return.</param>
/// <param name="Short">Those of them that end before the place.</param>
/// <param name="Hitting">Those that end at it.</param>
internal readonly record struct Beams(ulong Returned, ulong Short, ulong Hitting)
{
    private const int Span = 16, Middle = Span / 2;

    /// <summary>The first bit of each column, and all bits of the place's own.</summary>
    private const ulong Each = 1 | (1UL << Span) | (1UL << (2 * Span)), Own = ushort.MaxValue;

    private const ulong Gap = (1UL << NextBeam.Gap) - 1;
    private const ulong Level = Each << Middle, Over = (Each * Gap) << (Middle + 1), Under = (Each * Gap) << (Middle - NextBeam.Gap);

    /// <summary>One column about a row, for a place that reaches from one range to another, cm.</summary>
    [MethodImpl(Compile.Inline)]
    public static Beams About(ReadOnlySpan<ushort> column, int row, ushort near, ushort far)
    {
        var first = Math.Max(Math.Min(row - Middle, PolarLayout.Rows - Span), 0);
        var ranges = Vector256.Create(column[first..]);
        var returned = Centred(~Vector256.Equals(ranges, Vector256.Create(PolarBins.NoReturn)), row - first);
        var nearer = Centred(Vector256.LessThan(ranges, Vector256.Create(near)), row - first);
        return new(returned, nearer, Centred(Vector256.LessThanOrEqual(ranges, Vector256.Create(far)), row - first) & ~nearer);
    }

    /// <summary>The same for a planar scan, whose nearest return in a column counts as level with any place.</summary>
    public static Beams InPlane(ReadOnlySpan<ushort> column, ushort near, ushort far)
    {
        var range = TensorPrimitives.Min(column);
        return new(Pixel(range != PolarBins.NoReturn), Pixel(range < near), Pixel(range >= near && range <= far));

        static ulong Pixel(bool isMember) => isMember ? Level & Own : 0;
    }

    /// <summary>With the columns to either side of it.</summary>
    [MethodImpl(Compile.Inline)]
    public Beams Between(Beams right, Beams left) =>
        new(Join(Returned, right.Returned, left.Returned), Join(Short, right.Short, left.Short), Join(Hitting, right.Hitting, left.Hitting));

    /// <summary>What they say of the place.</summary>
    /// <param name="isPlanar">Whether there can be none above or below it.</param>
    /// <param name="isDistant">Whether most beams there go to the horizon and never return, so that one that went on past it must do.</param>
    /// <param name="isSameBeam">As in <see cref="RangeImage.Look(Ray, float, bool)"/>.</param>
    [MethodImpl(Compile.Inline)]
    public Sight Judge(bool isPlanar, bool isDistant, bool isSameBeam)
    {
        ulong level = Returned & Level, up = Lowest(Returned & Over), down = Highest(Returned & Under), next = level | up | down;
        var isAbove = isPlanar | ((level | up) != 0);
        var isBelow = isPlanar | (down != 0);
        var isBeside = (((next >> Span) & Own) != 0) & ((next >> (2 * Span)) != 0);
        var doAllGoOn = (next & Short) == 0;
        var doesOwnGoOn = isSameBeam & ((level & Own & ~Short) != 0);
        var isFree = doesOwnGoOn | (doAllGoOn & ((isAbove & isBelow & isBeside) | (isDistant & (isAbove | isBelow))));
        var isHidden = (((level & Own) != 0 ? level : up) & Own & Short) != 0;
        return (next & Hitting) != 0 ? Sight.Occupied : isFree ? Sight.Free : isHidden ? Sight.Hidden : Sight.Unknown;
    }

    [MethodImpl(Compile.Inline)]
    private static ulong Centred(Vector256<ushort> members, int row) => (((ulong)members.ExtractMostSignificantBits() << Middle) >> row) & Own;

    private static ulong Join(ulong own, ulong right, ulong left) => own | (right << Span) | (left << (2 * Span));

    /// <summary>In each column. Its top bit is set first, so that an empty one does not borrow from the next.</summary>
    private static ulong Lowest(ulong over) => over & ~((over | (Each << (Span - 1))) - Each);

    /// <summary>In each column: every pixel is copied downwards, and the one with nothing above it is kept.</summary>
    [MethodImpl(Compile.Inline)]
    private static ulong Highest(ulong under)
    {
        under |= under >> 1;
        under |= under >> 2;
        under |= under >> 4;
        return under & ~(under >> 1) & Under;
    }
}
