using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// The extremes of a scan's returns by pixel and by ground cell. Points are added a block at a time, while they are still in the
/// cache. Extremes do not depend on who saw which point, so each thread fills bins of its own, and they are merged.
/// </summary>
internal sealed class PolarBins
{
    /// <summary>The most points added in one go: a whole number of vectors of any width.</summary>
    public const int Block = 1024;

    public const ushort NoReturn = ushort.MaxValue;

    /// <summary>Stands for the lowest return of an empty cell, and its negative for the highest.</summary>
    public const float Empty = 1e6f;

    // Each has room past its end for the dropped points.
    private readonly ushort[] _nearest = new ushort[NoPixel + Rows];
    private readonly float[] _lowest = new float[NoCell + Sectors], _highest = new float[NoCell + Sectors];
    private readonly int[] _latest = new int[Columns + 1];

    /// <summary>For the next block to be placed in. <see cref="NoPixel"/> for a dropped point.</summary>
    public int[] Pixel { get; } = new int[Block];

    /// <summary>For the next block too: range in the ground plane from where the sensor was at the point's own time.</summary>
    public int[] Centimetres { get; } = new int[Block];

    /// <summary>By pixel, cm.</summary>
    public ReadOnlySpan<ushort> Nearest => _nearest.AsSpan(0, NoPixel);

    public float[] Lowest => _lowest;

    public float[] Highest => _highest;

    /// <summary>By column of pixels, the index of its last point in the scan; -1 for none.</summary>
    public ReadOnlySpan<int> Latest => _latest.AsSpan(0, Columns);

    public void Clear()
    {
        _nearest.AsSpan().Fill(NoReturn);
        _lowest.AsSpan().Fill(Empty);
        _highest.AsSpan().Fill(-Empty);
        _latest.AsSpan().Fill(-1);
    }

    /// <summary>Adds the block that was just placed. Blocks come in the scan's order.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Add(PlacedCloud cloud, int start, int count)
    {
        ReadOnlySpan<int> pixels = Pixel.AsSpan(0, count), centimetres = Centimetres.AsSpan(0, count), cells = cloud.GroundCell.AsSpan(start, count);
        ReadOnlySpan<float> zs = cloud.Z.AsSpan(start, count);
        var (ranges, lowest, highest, latest) = (_nearest, _lowest, _highest, _latest);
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

    public void Merge(PolarBins other)
    {
        Keep(_nearest, other._nearest, least: true);
        Keep(_lowest, other._lowest, least: true);
        Keep(_highest, other._highest, least: false);
        Keep(_latest, other._latest, least: false);
    }

    [MethodImpl(Compile.AtStart)]
    private static void Keep<T>(T[] mine, T[] theirs, bool least)
        where T : struct
    {
        Span<Vector<T>> kept = MemoryMarshal.Cast<T, Vector<T>>(mine.AsSpan()), offered = MemoryMarshal.Cast<T, Vector<T>>(theirs.AsSpan());
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i] = least ? Vector.MinNative(kept[i], offered[i]) : Vector.MaxNative(kept[i], offered[i]);
        }
    }
}
