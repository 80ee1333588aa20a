using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Numerics.Vectorised;

namespace ExtentTracker.Core.Segmentation;

/// <summary>How directions and ranges from the sensor, along the fixed frame's axes, map to the ground grid and the range image.</summary>
internal static class PolarLayout
{
    /// <summary>Range image columns of 0.35 degrees: a little coarser than most lidars, so that few stay empty.</summary>
    public const int Columns = 1024;

    /// <summary>Range image rows, even in the tangent of elevation from -42 to 21 degrees; steeper beams share the outer rows.</summary>
    public const int Rows = 160;

    public const float RowsPerTangent = 125;
    public const float LowestTangent = -0.9f, HighestTangent = LowestTangent + Rows / RowsPerTangent;

    /// <summary>The range image holds whole centimetres.</summary>
    public const float CentimetresPerMetre = 100;

    /// <summary>A lidar that is coarser than the image leaves fewer than this many columns in a row empty.</summary>
    public const int Coarsest = 3;

    public const int Sectors = 256;
    public const int Rings = 128;

    /// <summary>The ground cell and the pixel that dropped points go to, so that scattering needs no branch.</summary>
    public const int NoCell = Sectors * Rings;

    public const int NoPixel = Columns * Rows;

    // Odd polynomial for the arctangent on 0 to 1, in turns; good to 0.04 degrees.
    private const float Linear = 0.995354f / MathF.Tau, Cubic = -0.288679f / MathF.Tau, Quintic = 0.079331f / MathF.Tau;

    /// <summary>The bearing in turns, from 0 to 1.</summary>
    [MethodImpl(Compile.Inline)]
    public static float Turns(float x, float y)
    {
        float ax = MathF.Abs(x), ay = MathF.Abs(y);
        var q = float.MinNative(ax, ay) / (float.MaxNative(ax, ay) + 1e-20f);
        var turns = q * (Linear + q * q * (Cubic + q * q * Quintic));

        // The polynomial overshoots the diagonal a little, so the difference keeps its own sign.
        turns = 0.125f - float.CopySign(1, ax - ay) * (0.125f - turns);
        turns = 0.25f - float.CopySign(0.25f - turns, x);
        return 0.5f - float.CopySign(0.5f - turns, y);
    }

    [MethodImpl(Compile.Inline)]
    public static Vector<float> Turns(Vector<float> x, Vector<float> y)
    {
        Vector<float> ax = Vector.Abs(x), ay = Vector.Abs(y);
        var q = Vector.MinNative(ax, ay) / (Vector.MaxNative(ax, ay) + new Vector<float>(1e-20f));
        var turns = q * MultiplyAdd(q * q, MultiplyAdd(q * q, new(Quintic), new(Cubic)), new(Linear));
        turns = Vector.ConditionalSelect(Vector.GreaterThan(ay, ax), new Vector<float>(0.25f) - turns, turns);
        turns = Vector.ConditionalSelect(Vector.LessThan(x, Vector<float>.Zero), new Vector<float>(0.5f) - turns, turns);
        return Vector.ConditionalSelect(Vector.LessThan(y, Vector<float>.Zero), Vector<float>.One - turns, turns);
    }

    [MethodImpl(Compile.Inline)]
    public static int Column(float x, float y) => float.ConvertToIntegerNative<int>(Turns(x, y) * Columns) & (Columns - 1);

    [MethodImpl(Compile.Inline)]
    public static int Row(float tangent) => Math.Clamp(float.ConvertToIntegerNative<int>((tangent - LowestTangent) * RowsPerTangent), 0, Rows - 1);

    [MethodImpl(Compile.Inline)]
    public static Vector<int> Row(Vector<float> tangent) =>
        Vector.ConvertToInt32Native(Vector.ClampNative((tangent - new Vector<float>(LowestTangent)) * RowsPerTangent, Vector<float>.Zero, new(Rows - 1)));

    /// <summary>The column or the sector of a bearing in turns, among so many.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<int> Bin(Vector<float> turns, int bins) => Vector.ConvertToInt32Native(turns * bins) & new Vector<int>(bins - 1);

    /// <summary>The sectors of one ring of a grid.</summary>
    [MethodImpl(Compile.Inline)]
    public static Span<Vector<float>> RingOf(float[] grid, int ring) => grid.Vectors(ring * Sectors, Sectors);

    /// <summary>How deep a ring's cells are, m.</summary>
    public static float Step(float[] radius, int ring) => radius[ring] - (ring > 0 ? radius[ring - 1] : 0);

    /// <summary>How wide they are, m.</summary>
    public static float Arc(float[] radius, int ring) => radius[ring] * MathF.Tau / Sectors;

    /// <summary>Rings are even in the root of range, so they widen as the returns thin out.</summary>
    public static float RingsPerRootMetre(double maxRange) => (Rings - 0.01f) / MathF.Sqrt((float)maxRange);
}
