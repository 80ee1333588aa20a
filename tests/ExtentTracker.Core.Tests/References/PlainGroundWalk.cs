using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Segmentation;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Tests.References;

/// <summary><see cref="GroundWalk"/>, one cell at a time.</summary>
internal sealed class PlainGroundWalk(float[] radius)
{
    private const float Kerb = 0.17f, Ramp = 0.21f, HiddenRamp = 0.03f;

    private readonly float[] _envelope = new float[NoCell], _gaps = new float[NoCell];
    private readonly Sector[] _advanced = new Sector[Sectors], _sectors = new Sector[Sectors];

    public static Vec2[] Bearings { get; } = [.. Enumerable.Range(0, Sectors).Select(s => Vec2.FromAngle((s + 0.5) * Math.Tau / Sectors))];

    public static float[] Radii { get; } = [.. Enumerable.Range(0, Rings).Select(ring => MathF.Pow((ring + 0.5f) / RingsPerRootMetre(120), 2))];

    public void Follow(GroundPlane plane, PolarBins bins, float[] heights)
    {
        var (lowest, highest) = (bins.Lowest, bins.Highest);
        FindEnvelope(lowest);
        for (var s = 0; s < Sectors; s++)
        {
            _sectors[s] = new((float)plane.Height, (float)plane.Gradient.Dot(Bearings[s]), 0, true);
        }

        for (var ring = 0; ring < Rings; ring++)
        {
            var (step, arc, first) = (Step(ring), Arc(ring), ring * Sectors);
            for (var s = 0; s < Sectors; s++)
            {
                var behind = Math.Max(highest[Math.Min(ring + 1, Rings - 1) * Sectors + s], highest[Math.Min(ring + 2, Rings - 1) * Sectors + s]);
                var isOnBody = IsOnBody(_sectors[s], ring, s, bins);
                _advanced[s] = Advance(_sectors[s], step, lowest[first + s], highest[first + s], behind, isOnBody ? -PolarBins.Empty : _envelope[first + s]);
            }

            for (var s = 0; s < Sectors; s++)
            {
                _sectors[s] = Borrow(s, arc);
                (heights[first + s], _gaps[first + s]) = (_sectors[s].Level, _sectors[s].Gap);
            }
        }

        for (var s = 0; s < Sectors; s++)
        {
            InterpolateInwards(heights, s);
        }
    }

    private static Sector Advance(Sector before, float step, float low, float high, float behind, float envelope)
    {
        var (gap, level, upright) = (before.Gap + step, before.Level + before.Slope * step, high - low > Kerb + Ramp * step);
        var allowed = upright ? Kerb * 0.4f : Kerb + gap * (behind - low > Kerb + 2 * Ramp * step ? 0 : before.IsShadowed ? HiddenRamp : Ramp);
        var drop = upright ? Kerb * 0.5f + gap * HiddenRamp : Kerb + gap * Ramp;
        return low - level < allowed && low - level > -drop && low < envelope + Kerb
            ? new(low, Math.Clamp(before.Slope + (low - level) / (gap + 4), -Ramp, Ramp), 0, upright)
            : new(level, before.Slope * (1 - step / 20), gap, before.IsShadowed || low < PolarBins.Empty);
    }

    private bool IsOnBody(Sector before, int ring, int sector, PolarBins bins)
    {
        var (gap, level, low) = (before.Gap + Step(ring), before.Level + before.Slope * Step(ring), bins.Lowest[ring * Sectors + sector]);
        if (low == PolarBins.Empty || low - level <= Kerb || low - level - level * gap / Math.Max(radius[ring] - gap, 1) <= 0.6f)
        {
            return false;
        }

        var (right, left) = new BeamRun(bins).Through((Bearings[sector] * radius[ring]).WithZ(low).Narrow(), Step(ring));
        var breaksOff = right != RunEnd.None && left != RunEnd.None && (right == RunEnd.Edge || left == RunEnd.Edge || (low - level - Kerb) / gap > 0.08f);
        return (!before.IsShadowed && HasUpright(ring, sector, bins.Lowest, bins.Highest)) || (bins.BeamGap * radius[ring] > 0.75f && breaksOff);
    }

    private bool HasUpright(int ring, int sector, float[] lowest, float[] highest)
    {
        var aside = (int)Math.Min(3, MathF.Ceiling(2 / Arc(ring)));
        var uprights =
            from near in Enumerable.Range(ring - 1, 3)
            where near is >= 0 and < Rings
            from other in Enumerable.Range(sector - aside, 2 * aside + 1).Select(s => s & (Sectors - 1))
            let top = Math.Max(highest[near * Sectors + other], highest[Math.Min(near + 1, Rings - 1) * Sectors + other])
            select top - lowest[near * Sectors + other] > Kerb + 2 * Ramp * Step(near);
        return uprights.Contains(true);
    }

    private float Step(int ring) => radius[ring] - (ring > 0 ? radius[ring - 1] : 0);

    private float Arc(int ring) => radius[ring] * MathF.Tau / Sectors;

    private void FindEnvelope(float[] lowest)
    {
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            var (first, sideways) = (ring * Sectors, Ramp * Arc(ring));
            for (var s = 0; s < Sectors; s++)
            {
                var bound = ring + 1 < Rings ? _envelope[first + Sectors + s] + Ramp * Step(ring + 1) : PolarBins.Empty;
                for (var shift = 1; shift <= 8; shift *= 2)
                {
                    bound = float.MinNative(bound, float.MinNative(lowest[first + ((s - shift) & (Sectors - 1))], lowest[first + ((s + shift) & (Sectors - 1))]) + sideways * shift);
                }

                _envelope[first + s] = float.MinNative(bound, lowest[first + s]);
            }
        }
    }

    private Sector Borrow(int s, float arc)
    {
        var best = _advanced[s];
        foreach (var shift in (ReadOnlySpan<int>)[-1, 1, -3, 3, -8, 8])
        {
            ref var other = ref _advanced[(s + shift) & (Sectors - 1)];
            if (other.Gap + arc * Math.Abs(shift) is var gap && gap < best.Gap)
            {
                best = new(other.Level, other.Slope, gap, best.IsShadowed);
            }
        }

        return best;
    }

    private void InterpolateInwards(float[] heights, int s)
    {
        float behind = 0, distance = PolarBins.Empty;
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            var (level, gap) = (heights[ring * Sectors + s], _gaps[ring * Sectors + s]);
            heights[ring * Sectors + s] = level + (behind - level) * (gap * gap / (gap * gap + distance * distance));
            (behind, distance) = (gap < distance ? level : behind, float.MinNative(gap, distance) + Step(ring));
        }
    }

    private readonly record struct Sector(float Level, float Slope, float Gap, bool IsShadowed);
}
