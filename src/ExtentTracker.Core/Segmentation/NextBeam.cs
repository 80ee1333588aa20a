using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ExtentTracker.Core.Segmentation.PolarBins;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// The range of the first return over or under a row in one column of a range image, or <see cref="NoReturn"/>. Without a
/// branch, since where the beams fall cannot be predicted.
/// </summary>
internal static class NextBeam
{
    /// <summary>How many rows away it is looked for: 2.7 degrees, beyond the spacing of a 16-beam lidar.</summary>
    public const int Gap = 6;

    /// <summary>The rows in one 128-bit load.</summary>
    private const int Window = 8;

    private const uint GapBits = (1u << Gap) - 1;

    [MethodImpl(Compile.Inline)]
    public static int Above(ReadOnlySpan<ushort> rows, int row)
    {
        var first = Math.Min(row + 1, Rows - Window);
        var returns = (Returns(rows, first) >> (row + 1 - first)) & GapBits;
        return rows[Math.Min(row + 1 + BitOperations.TrailingZeroCount(returns), Rows - 1)] | (returns == 0 ? NoReturn : 0);
    }

    [MethodImpl(Compile.Inline)]
    public static int Below(ReadOnlySpan<ushort> rows, int row)
    {
        var first = Math.Max(row - Window, 0);
        var returns = Returns(rows, first) & (GapBits << (row - first) >> Gap);
        return rows[first + BitOperations.Log2(returns)] | (returns == 0 ? NoReturn : 0);
    }

    /// <summary>A bit for each row of a window that has a return.</summary>
    [MethodImpl(Compile.Inline)]
    private static uint Returns(ReadOnlySpan<ushort> rows, int first) =>
        (~Vector128.Equals(Vector128.Create(rows[first..]), Vector128.Create(NoReturn))).ExtractMostSignificantBits();
}
