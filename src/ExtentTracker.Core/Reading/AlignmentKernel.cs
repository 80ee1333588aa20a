using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Reading;

/// <summary>Scores every direction in a quarter turn by how many pairs of outline points lie on a line along or across it.</summary>
internal static class AlignmentKernel
{
    public const int Directions = 48;
    public const double Step = Math.PI / 2 / Directions;

    /// <summary>Pairs closer than this say less about a direction, and count less, m.</summary>
    private const float FullWeight = 0.8f;

    private static readonly float[] Cos = [.. Enumerable.Range(0, Directions).Select(i => (float)Math.Cos(i * Step))];
    private static readonly float[] Sin = [.. Enumerable.Range(0, Directions).Select(i => (float)Math.Sin(i * Step))];

    /// <summary>Pairs need no corner or extreme point, so mirrors and round bumpers hardly matter. A pair counts less the further it is off line, and nothing past <paramref name="tolerance"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void Score(ReadOnlySpan<Vector2> outline, float tolerance, Span<float> scores)
    {
        Span<Vector<float>> along = stackalloc Vector<float>[outline.Length], across = stackalloc Vector<float>[outline.Length];
        var far = new Vector<float>(FullWeight / tolerance * (FullWeight / tolerance));
        for (var d = 0; d < Directions; d += Vector<float>.Count)
        {
            Vector<float> cos = new Vector<float>(Cos, d) / tolerance, sin = new Vector<float>(Sin, d) / tolerance, misses = Vector<float>.Zero;
            for (var i = 0; i < outline.Length; i++)
            {
                Vector<float> u = along[i] = cos * outline[i].X + sin * outline[i].Y, v = across[i] = cos * outline[i].Y - sin * outline[i].X;
                for (var j = 0; j < i; j++)
                {
                    Vector<float> du = u - along[j], dv = v - across[j];
                    misses += Vector.MinNative(Vector.MinNative(du * du, dv * dv), Vector<float>.One) * Vector.MinNative(du * du + dv * dv, far);
                }
            }

            (misses / far / -outline.Length).CopyTo(scores[d..]);
        }
    }

    /// <summary>Takes the area of the points' box off each direction's score, which brings in the roof and a side seen at a grazing angle.</summary>
    [MethodImpl(Compile.AtStart)]
    public static void PenaliseArea(ReadOnlySpan<Vector2> points, float perSquareMetre, Span<float> scores)
    {
        for (var d = 0; d < Directions; d += Vector<float>.Count)
        {
            Vector<float> cos = new(Cos, d), sin = new(Sin, d), minU = new(float.MaxValue), minV = minU, maxU = -minU, maxV = -minU;
            foreach (var point in points)
            {
                Vector<float> u = cos * point.X + sin * point.Y, v = cos * point.Y - sin * point.X;
                (minU, maxU, minV, maxV) = (Vector.MinNative(minU, u), Vector.MaxNative(maxU, u), Vector.MinNative(minV, v), Vector.MaxNative(maxV, v));
            }

            (new Vector<float>(scores[d..]) - (maxU - minU) * (maxV - minV) * perSquareMetre).CopyTo(scores[d..]);
        }
    }
}
