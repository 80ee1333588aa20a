using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Segmentation.PolarLayout;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// Follows the ground outwards ring by ring, all sectors at once. Each sector carries a height and a slope, takes a
/// cell's lowest return as ground when it continues them, and borrows from its neighbours where it sees none.
/// </summary>
internal sealed class GroundWalk(float[] radius)
{
    /// <summary>The highest step that is still ground, m.</summary>
    public const float Kerb = 0.17f;

    /// <summary>The steepest ramp that is still ground: 12 degrees.</summary>
    private const float Ramp = 0.21f;

    /// <summary>How far the slope may have changed behind an obstacle, where a car's roof is likelier than a hill.</summary>
    private const float HiddenRamp = 0.03f;

    /// <summary>The distance over which a slope is learned, and ten times that over which it is forgotten, m.</summary>
    private const float SlopeBaseline = 2;

    private const int Reach = 8;

    private readonly float[] _envelope = new float[NoCell], _gaps = new float[NoCell];
    private readonly float[] _level = new float[Sectors], _slope = new float[Sectors], _gap = new float[Sectors], _shadow = new float[Sectors];
    private readonly float[] _levelAround = new float[Sectors + 2 * Reach], _slopeAround = new float[Sectors + 2 * Reach], _gapAround = new float[Sectors + 2 * Reach];

    public void Follow(GroundPlane plane, ReadOnlySpan<Vec2> bearings, float[] lowest, float[] highest, float[] heights)
    {
        for (var sector = 0; sector < Sectors; sector++)
        {
            (_level[sector], _slope[sector], _gap[sector], _shadow[sector]) = ((float)plane.Height, (float)plane.Gradient.Dot(bearings[sector]), 0, 1);
        }

        FindEnvelope(lowest);
        for (var ring = 0; ring < Rings; ring++)
        {
            Advance(ring, lowest, highest);
            Borrow(ring);
            _level.CopyTo(heights, ring * Sectors);
            _gap.CopyTo(_gaps, ring * Sectors);
        }

        InterpolateInwards(heights);
    }

    private static void Wrap(ReadOnlySpan<float> ring, Span<float> around)
    {
        ring[^Reach..].CopyTo(around);
        ring.CopyTo(around[Reach..]);
        ring[..Reach].CopyTo(around[^Reach..]);
    }

    private float Step(int ring) => radius[ring] - (ring > 0 ? radius[ring - 1] : 0);

    private float Arc(int ring) => radius[ring] * MathF.Tau / Sectors;

    /// <summary>The highest that the ground can be in each cell, given lower returns beside and beyond it.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindEnvelope(float[] lowest)
    {
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            Wrap(lowest.AsSpan(ring * Sectors, Sectors), _levelAround);
            var beyond = ring + 1 < Rings ? ring + 1 : ring;
            Lanes outwards = new(ring == beyond ? PolarBins.Empty : Ramp * Step(beyond)), sideways = new(Ramp * Arc(ring));
            for (var s = 0; s < Sectors; s += Lanes.Count)
            {
                var bound = new Lanes(_envelope, beyond * Sectors + s) + outwards;
                for (var shift = 1; shift <= Reach; shift *= 2)
                {
                    bound = Vector.MinNative(bound, Vector.MinNative(new(_levelAround, Reach + s - shift), new Lanes(_levelAround, Reach + s + shift)) + sideways * shift);
                }

                Vector.MinNative(bound, new(_levelAround, Reach + s)).CopyTo(_envelope, ring * Sectors + s);
            }
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void Advance(int ring, float[] lowest, float[] highest)
    {
        var (step, next, nextButOne) = (Step(ring), Math.Min(ring + 1, Rings - 1) * Sectors, Math.Min(ring + 2, Rings - 1) * Sectors);
        Lanes kerb = new(Kerb), ramp = new(Ramp), hiddenRamp = new(HiddenRamp);
        for (int s = 0, cell = ring * Sectors; s < Sectors; s += Lanes.Count, cell += Lanes.Count)
        {
            Lanes low = new(lowest, cell), slope = new(_slope, s), gap = new Lanes(_gap, s) + new Lanes(step), shadow = new(_shadow, s);
            var level = new Lanes(_level, s) + slope * step;
            var rise = low - level;

            // The foot of something upright is ground only if it is level with the ground before it.
            var upright = Vector.GreaterThan(new Lanes(highest, cell) - low, kerb + new Lanes(Ramp * step));

            // A lone ring with something upright just behind it is likelier a bumper than the start of a hill.
            var behind = Vector.MaxNative(new(highest, next + s), new Lanes(highest, nextButOne + s));
            var open = Vector.ConditionalSelect(Vector.GreaterThan(shadow, Lanes.Zero), hiddenRamp, ramp);
            open = Vector.ConditionalSelect(Vector.GreaterThan(behind - low, kerb + new Lanes(2 * Ramp * step)), Lanes.Zero, open);
            var allowed = Vector.ConditionalSelect(upright, kerb * 0.4f, kerb + gap * open);

            // Mirrored beams end below the road, in cells that hold the road itself too.
            var drop = Vector.ConditionalSelect(upright, kerb * 0.5f + gap * hiddenRamp, kerb + gap * ramp);
            var ground = Vector.LessThan(rise, allowed) & Vector.GreaterThan(rise, -drop)
                & Vector.LessThan(low, new Lanes(_envelope, cell) + kerb);

            var learned = Vector.ClampNative(slope + rise / (gap + new Lanes(2 * SlopeBaseline)), -ramp, ramp);
            var seen = Vector.LessThan(low, new(PolarBins.Empty));
            Vector.ConditionalSelect(ground, low, level).CopyTo(_level, s);
            Vector.ConditionalSelect(ground, learned, slope * (1 - step / (10 * SlopeBaseline))).CopyTo(_slope, s);
            Vector.ConditionalSelect(ground, Lanes.Zero, gap).CopyTo(_gap, s);
            Vector.ConditionalSelect(seen, Vector.ConditionalSelect(Vector.AndNot(ground, upright), Lanes.Zero, Lanes.One), shadow).CopyTo(_shadow, s);
        }
    }

    /// <summary>Each sector takes over the ground of whichever neighbour saw it nearest.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Borrow(int ring)
    {
        Wrap(_level, _levelAround);
        Wrap(_slope, _slopeAround);
        Wrap(_gap, _gapAround);
        var arc = Arc(ring);
        for (var s = 0; s < Sectors; s += Lanes.Count)
        {
            Lanes level = new(_level, s), slope = new(_slope, s), gap = new(_gap, s);
            foreach (var shift in (ReadOnlySpan<int>)[-1, 1, -3, 3, -Reach, Reach])
            {
                var theirs = new Lanes(_gapAround, Reach + s + shift) + new Lanes(arc * Math.Abs(shift));
                var nearer = Vector.LessThan(theirs, gap);
                level = Vector.ConditionalSelect(nearer, new(_levelAround, Reach + s + shift), level);
                slope = Vector.ConditionalSelect(nearer, new(_slopeAround, Reach + s + shift), slope);
                gap = Vector.MinNative(theirs, gap);
            }

            level.CopyTo(_level, s);
            slope.CopyTo(_slope, s);
            gap.CopyTo(_gap, s);
        }
    }

    /// <summary>Where ground was seen again behind a gap, the gap is bridged and not extrapolated into.</summary>
    [MethodImpl(Compile.AtStart)]
    private void InterpolateInwards(float[] heights)
    {
        for (var s = 0; s < Sectors; s += Lanes.Count)
        {
            Lanes behind = Lanes.Zero, distance = new(PolarBins.Empty);
            for (var ring = Rings - 1; ring >= 0; ring--)
            {
                Lanes level = new(heights, ring * Sectors + s), gap = new(_gaps, ring * Sectors + s);
                var share = gap * gap / (gap * gap + distance * distance);
                (level + (behind - level) * share).CopyTo(heights, ring * Sectors + s);
                behind = Vector.ConditionalSelect(Vector.LessThan(gap, distance), level, behind);
                distance = Vector.MinNative(gap, distance) + new Lanes(Step(ring));
            }
        }
    }
}
