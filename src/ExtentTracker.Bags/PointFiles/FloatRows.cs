using System.Runtime.InteropServices;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>A .bin file has no header. KITTI's has four floats a point; nuScenes' has a fifth, the ring, which shows by being a small whole number.</summary>
internal static class FloatRows
{
    private const int MostRings = 256;

    /// <summary>Of fewer points, every fifth float of KITTI's layout may be whole by chance.</summary>
    private const int FewestPoints = 4;

    /// <summary>No coordinate or intensity is larger, while two in five random floats are.</summary>
    private const float LargestValue = 1e7f;

    /// <summary>In fewer floats, a row's length does not show.</summary>
    private const int FewestToCompare = 256;

    private const int KittiFloats = 4, NuScenesFloats = 5;

    /// <summary>The rows of other data sets and of home-made exports. Eight floats cannot be told from two points of four.</summary>
    private static readonly int[] OtherLengths = [3, NuScenesFloats, 6, 7];

    private static readonly string[] Names = ["x", "y", "z", "intensity", "ring"];

    public static PointLayout Guess(string path, ReadOnlySpan<byte> start, long fileLength)
    {
        var values = MemoryMarshal.Cast<byte, float>(start);
        if (values.IsEmpty || !AreMeasurements(values))
        {
            throw new InvalidDataException("it does not hold rows of 32-bit floats, as KITTI's and nuScenes' files do");
        }

        var layout = new PointLayout("bin") { Storage = PointStorage.Rows };
        var hasRings = path.EndsWith(".pcd.bin", StringComparison.OrdinalIgnoreCase) || HasRings(values);
        var floats = hasRings ? NuScenesFloats : RowLength(values);
        if (floats is not (KittiFloats or NuScenesFloats))
        {
            throw new InvalidDataException($"its rows seem to have {floats} floats, not KITTI's {KittiFloats} or nuScenes' {NuScenesFloats}, and only PCD and PLY can name other fields");
        }

        Array.ForEach(Names[..floats], name => layout.AddField(name, PointFieldMsg.Float32));
        layout.SetCount(fileLength % layout.Step == 0 ? fileLength / layout.Step : throw new InvalidDataException("it is cut off within a point"));
        return layout;
    }

    private static bool AreMeasurements(ReadOnlySpan<float> values)
    {
        var wild = 0;
        foreach (var value in values)
        {
            wild += float.IsFinite(value) && Math.Abs(value) > LargestValue ? 1 : 0;
        }

        return wild <= values.Length / 100;
    }

    /// <summary>A float is like the one a row before it, and unlike those of other columns. KITTI's length holds unless another fits twice as well.</summary>
    private static int RowLength(ReadOnlySpan<float> values)
    {
        var (best, bar) = (KittiFloats, values.Length < FewestToCompare ? 0 : MeanChange(values, KittiFloats) / 2);
        foreach (var length in OtherLengths)
        {
            var change = MeanChange(values, length);
            if (change < bar)
            {
                (best, bar) = (length, change / 2);
            }
        }

        return best;
    }

    private static double MeanChange(ReadOnlySpan<float> values, int lag)
    {
        var (sum, count) = (0.0, 0);
        for (var i = lag; i < values.Length; i++)
        {
            var change = Math.Abs(values[i] - values[i - lag]);
            if (change < LargestValue)
            {
                (sum, count) = (sum + change, count + 1);
            }
        }

        return sum / Math.Max(count, 1);
    }

    private static bool HasRings(ReadOnlySpan<float> values)
    {
        for (var i = Names.Length - 1; i < values.Length; i += Names.Length)
        {
            if (!float.IsInteger(values[i]) || values[i] is < 0 or >= MostRings)
            {
                return false;
            }
        }

        // Beams with no return are zeros in either layout.
        return values.Length >= FewestPoints * Names.Length && values.ContainsAnyExcept(0);
    }
}
