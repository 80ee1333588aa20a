using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The extremes of a scan's returns by pixel and by ground cell. Points are added a block at a time, while they are still in the cache.</summary>
internal sealed class PolarBins
{
    /// <summary>The most points added in one go: a whole number of vectors of any width.</summary>
    public const int Block = 512;

    public const ushort NoReturn = ushort.MaxValue;

    /// <summary>Stands for the lowest return of an empty cell, and its negative for the highest.</summary>
    public const float Empty = 1e6f;

    // These and the cells have one more place, for the dropped points.
    private readonly float[] _sweptAt = new float[Columns + 1];
    private ushort[] _nearest = NewImage();
    private Vector2 _velocity;

    /// <summary>For the next block to be placed in. <see cref="NoPixel"/> for a dropped point.</summary>
    public int[] Pixel { get; } = new int[Block];

    /// <summary>For the next block too: range in the ground plane from where the sensor was at the point's own time.</summary>
    public int[] Centimetres { get; } = new int[Block];

    /// <summary>By pixel, cm.</summary>
    public ReadOnlySpan<ushort> Nearest => _nearest.AsSpan(0, NoPixel);

    public float[] Lowest { get; } = new float[NoCell + 1];

    public float[] Highest { get; } = new float[NoCell + 1];

    /// <summary>By column of pixels, the time of its last point; NaN for none. After <see cref="Close"/>.</summary>
    public ReadOnlySpan<float> SweptAt => _sweptAt.AsSpan(0, Columns);

    /// <summary>Whether its columns have times of their own.</summary>
    public bool IsSkewed { get; private set; }

    /// <summary>The highest row that has a return. After <see cref="Close"/>.</summary>
    public int TopRow { get; private set; }

    /// <summary>The range of the farthest return that is the nearest in its pixel, m. After <see cref="Close"/>.</summary>
    public float Farthest { get; private set; }

    /// <summary>The typical angle between one beam and the next above it, rad, within 7 degrees of the horizon, where many lidars crowd theirs. After <see cref="Close"/>.</summary>
    public float BeamGap { get; private set; }

    /// <summary>With room to read a vector from any pixel on.</summary>
    public static ushort[] NewImage() => Prefaulted.Array<ushort>(NoPixel + Vector<ushort>.Count);

    /// <summary>The next column to one side that has a return, if there is one near.</summary>
    [MethodImpl(Compile.Inline)]
    public static int NextSwept(ReadOnlySpan<float> sweptAt, int column, int step)
    {
        for (var tried = 1; tried < Coarsest && float.IsNaN(sweptAt[(column + step) & (Columns - 1)]); tried++)
        {
            column += step;
        }

        return (column + step) & (Columns - 1);
    }

    /// <summary>The line of sight along which a place about the sensor was measured, at a time after the scan's.</summary>
    public Vector2 RayTo(Vector2 place, float time) => place - _velocity * time;

    /// <param name="velocity">That of the origin from which pixels are found, during the sweep.</param>
    public void Clear(Vector2 velocity = default)
    {
        _velocity = velocity;
        _nearest.AsSpan().Fill(NoReturn);
        Lowest.AsSpan().Fill(Empty);
        Highest.AsSpan().Fill(-Empty);
        _sweptAt.AsSpan().Clear();
        IsSkewed = false;
    }

    /// <summary>Adds the block that was just placed. Blocks come in the scan's order.</summary>
    public void Add(PlacedCloud cloud, int start, int count) => AddExtremes(Pixel.AsSpan(0, count), cloud.GroundCell.AsSpan(start, count), cloud.Z.AsSpan(start, count));

    /// <summary>The times of that block's points, if any has one of its own.</summary>
    [MethodImpl(Compile.AtStart)]
    public void AddTimes(ReadOnlySpan<float> times)
    {
        var (pixels, sweptAt) = (Pixel, _sweptAt);
        for (var i = 0; i < times.Length; i++)
        {
            sweptAt[(uint)pixels[i] / Rows] = times[i];
        }

        IsSkewed = true;
    }

    /// <summary>After the last block.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Close()
    {
        var none = new Vector<ushort>(NoReturn);
        Span<ushort> anywhere = stackalloc ushort[Rows];
        var rows = anywhere.Vectors();
        rows.Fill(none);

        // Adding one wraps a pixel with no return round to zero.
        var farthest = Vector<ushort>.Zero;
        for (var column = 0; column < Columns; column++)
        {
            var vectors = _nearest.Vectors(column * Rows, Rows);
            var all = none;
            for (var i = 0; i < rows.Length; i++)
            {
                (all, rows[i]) = (all & vectors[i], rows[i] & vectors[i]);
                farthest = Vector.Max(farthest, vectors[i] + Vector<ushort>.One);
            }

            _sweptAt[column] = all == none ? float.NaN : _sweptAt[column];
        }

        TopRow = Math.Max(anywhere.LastIndexOfAnyExcept(NoReturn), 0);
        farthest.CopyTo(anywhere);
        Farthest = TensorPrimitives.Max<ushort>(anywhere[..Vector<ushort>.Count]) / CentimetresPerMetre;
        BeamGap = MeanRowsApart() / RowsPerTangent;
    }

    /// <summary>Gives up its ranges, and takes the room of an image that is no longer needed for the next scan.</summary>
    public ushort[] Exchange(ushort[] image)
    {
        (image, _nearest) = (_nearest, image);
        return image;
    }

    /// <summary>From a few columns all round. Returns that lie further apart than any lidar's beams have lost some between them.</summary>
    [MethodImpl(Compile.AtStart)]
    private float MeanRowsApart()
    {
        const int Sampled = 32;
        const float Level = 0.12f;
        var (first, end) = (Row(-Level), Row(Level));
        var (rows, pairs) = (1, 1);
        for (var column = 0; column < Columns; column += Columns / Sampled)
        {
            var ranges = _nearest.AsSpan(column * Rows, Rows);
            for (int row = first, last = -Rows; row < end; row++)
            {
                var isNext = ranges[row] != NoReturn & row - last <= NextBeam.Gap ? 1 : 0;
                (rows, pairs) = (rows + isNext * (row - last), pairs + isNext);
                last = ranges[row] != NoReturn ? row : last;
            }
        }

        return (float)rows / pairs;
    }

    /// <summary>Placement has put every pixel and cell within its grid. Checking that again would double the time.</summary>
    [MethodImpl(Compile.AtStart)]
    private unsafe void AddExtremes(ReadOnlySpan<int> pixelOf, ReadOnlySpan<int> cellOf, ReadOnlySpan<float> heightOf)
    {
        fixed (int* pixels = pixelOf, cells = cellOf, centimetres = Centimetres)
        fixed (float* zs = heightOf, lowest = Lowest, highest = Highest)
        fixed (ushort* ranges = _nearest)
        {
            for (nint i = 0, count = pixelOf.Length; i < count; i++)
            {
                // Branch-free minimum: which of two returns is nearer cannot be predicted.
                nint pixel = pixels[i], cell = cells[i];
                var (z, range) = (zs[i], centimetres[i]);
                var excess = ranges[pixel] - range;
                ranges[pixel] = (ushort)(range + (excess & (excess >> 31)));
                (lowest[cell], highest[cell]) = (float.MinNative(z, lowest[cell]), float.MaxNative(z, highest[cell]));
            }
        }
    }
}
