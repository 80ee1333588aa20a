using System.Runtime.CompilerServices;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The extremes of a scan's returns by pixel and by ground cell. Points are added a block at a time, while they are still in the cache.</summary>
internal sealed class PolarBins
{
    /// <summary>The most points added in one go: a whole number of vectors of any width.</summary>
    public const int Block = 1024;

    public const ushort NoReturn = ushort.MaxValue;

    /// <summary>Stands for the lowest return of an empty cell, and its negative for the highest.</summary>
    public const float Empty = 1e6f;

    // These and the cells have one more place, for the dropped points.
    private readonly ushort[] _nearest = new ushort[NoPixel + 1];
    private readonly int[] _latest = new int[Columns + 1];

    /// <summary>For the next block to be placed in. <see cref="NoPixel"/> for a dropped point.</summary>
    public int[] Pixel { get; } = new int[Block];

    /// <summary>For the next block too: range in the ground plane from where the sensor was at the point's own time.</summary>
    public int[] Centimetres { get; } = new int[Block];

    /// <summary>By pixel, cm.</summary>
    public ReadOnlySpan<ushort> Nearest => _nearest.AsSpan(0, NoPixel);

    public float[] Lowest { get; } = new float[NoCell + 1];

    public float[] Highest { get; } = new float[NoCell + 1];

    /// <summary>By column of pixels, the index of its last point in the scan; -1 for none.</summary>
    public ReadOnlySpan<int> Latest => _latest.AsSpan(0, Columns);

    /// <summary>The next column to one side that has a return, if there is one near.</summary>
    [MethodImpl(Compile.Inline)]
    public int NextSwept(int column, int step)
    {
        for (var tried = 1; tried < Coarsest && _latest[(column + step) & (Columns - 1)] < 0; tried++)
        {
            column += step;
        }

        return (column + step) & (Columns - 1);
    }

    public void Clear()
    {
        _nearest.AsSpan().Fill(NoReturn);
        Lowest.AsSpan().Fill(Empty);
        Highest.AsSpan().Fill(-Empty);
        _latest.AsSpan().Fill(-1);
    }

    /// <summary>Adds the block that was just placed. Blocks come in the scan's order.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Add(PlacedCloud cloud, int start, int count)
    {
        ReadOnlySpan<int> pixels = Pixel.AsSpan(0, count), centimetres = Centimetres.AsSpan(0, count), cells = cloud.GroundCell.AsSpan(start, count);
        ReadOnlySpan<float> zs = cloud.Z.AsSpan(start, count);
        var (ranges, lowest, highest, latest) = (_nearest, Lowest, Highest, _latest);
        for (var i = 0; i < pixels.Length; i++)
        {
            // Branch-free minimum: which of two returns is nearer cannot be predicted.
            var (pixel, cell, z) = (pixels[i], cells[i], zs[i]);
            ref var nearest = ref ranges[pixel];
            var excess = (centimetres[i] & NoReturn) - nearest;
            nearest += (ushort)(excess & (excess >> 31));
            latest[(uint)pixel / Rows] = start + i;
            (lowest[cell], highest[cell]) = (float.MinNative(lowest[cell], z), float.MaxNative(highest[cell], z));
        }
    }
}
