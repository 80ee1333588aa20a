using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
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

    // The same before sectors borrow, with the ring's ends repeated beyond them.
    private readonly float[] _levelAround = new float[Sectors + 2 * Reach], _slopeAround = new float[Sectors + 2 * Reach], _gapAround = new float[Sectors + 2 * Reach];

    /// <summary>The most that the ground can rise within two cells of this depth, m.</summary>
    public static float RiseOverTwo(float step) => Kerb + 2 * Ramp * step;

    public void Follow(GroundPlane plane, ReadOnlySpan<Vec2> bearings, PolarBins bins, float[] heights)
    {
        for (var sector = 0; sector < Sectors; sector++)
        {
            (_level[sector], _slope[sector], _gap[sector], _shadow[sector]) = ((float)plane.Height, (float)plane.Gradient.Dot(bearings[sector]), 0, 1);
        }

        FindEnvelope(bins.Lowest);
        for (var ring = 0; ring < Rings; ring++)
        {
            Advance(ring, bins);
            Borrow(ring, heights);
        }

        InterpolateInwards(heights);
    }

    [MethodImpl(Compile.Inline)]
    private static void Wrap(float[] around)
    {
        around.AsSpan(Sectors, Reach).CopyTo(around);
        around.AsSpan(Reach, Reach).CopyTo(around.AsSpan(Reach + Sectors));
    }

    /// <summary>A vector of sectors, moved round by no more than <see cref="Reach"/>.</summary>
    [MethodImpl(Compile.Inline)]
    private static Lanes Beside(ref Lanes sectors, int shift) => Vector.LoadUnsafe(ref Unsafe.Add(ref Unsafe.As<Lanes, float>(ref sectors), shift));

    /// <summary>Those of some lone rings that lie on a body.</summary>
    private static Vector<int> OnBodies(Vector<int> isLone, Lanes bend, Lanes shadow, LoneRing lone, int ring, int firstSector)
    {
        var found = Vector<int>.Zero;
        for (var lanes = isLone.Bits(); lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            found = lone.IsOnBody(ring, firstSector + lane, bend[lane], shadow[lane] > 0) ? found.WithElement(lane, -1) : found;
        }

        return found;
    }

    /// <summary>The highest that the ground can be in each cell, given lower returns beside and beyond it.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindEnvelope(float[] lowest)
    {
        var lows = _levelAround.Vectors(Reach, Sectors);
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            RingOf(lowest, ring).CopyTo(lows);
            Wrap(_levelAround);
            var beyond = ring + 1 < Rings ? ring + 1 : ring;
            Lanes outwards = new(ring == beyond ? PolarBins.Empty : Ramp * Step(radius, beyond)), sideways = new(Ramp * Arc(radius, ring));
            Span<Lanes> envelope = RingOf(_envelope, ring), outer = RingOf(_envelope, beyond);
            for (var s = 0; s < lows.Length; s++)
            {
                ref var low = ref lows[s];
                var near = Vector.MinNative(Lower(ref low, 1) + sideways, Lower(ref low, 2) + sideways * 2);
                var far = Vector.MinNative(Lower(ref low, Reach / 2) + sideways * (Reach / 2), Lower(ref low, Reach) + sideways * Reach);
                envelope[s] = Vector.MinNative(Vector.MinNative(near, far), Vector.MinNative(outer[s] + outwards, low));
            }
        }

        [MethodImpl(Compile.Inline)]
        static Lanes Lower(ref Lanes low, int shift) => Vector.MinNative(Beside(ref low, -shift), Beside(ref low, shift));
    }

    [MethodImpl(Compile.AtStart)]
    private void Advance(int ring, PolarBins bins)
    {
        var (lowest, highest) = (bins.Lowest, bins.Highest);
        Span<Lanes> lows = RingOf(lowest, ring), highs = RingOf(highest, ring), envelope = RingOf(_envelope, ring);
        Span<Lanes> next = RingOf(highest, Math.Min(ring + 1, Rings - 1)), nextButOne = RingOf(highest, Math.Min(ring + 2, Rings - 1));
        Span<Lanes> levels = RingOf(_level, 0), slopes = RingOf(_slope, 0), gaps = RingOf(_gap, 0), shadows = RingOf(_shadow, 0);
        Span<Lanes> newLevels = _levelAround.Vectors(Reach, Sectors), newSlopes = _slopeAround.Vectors(Reach, Sectors), newGaps = _gapAround.Vectors(Reach, Sectors);
        var step = Step(radius, ring);
        Lanes range = new(radius[ring]), kerb = new(Kerb), ramp = new(Ramp), hiddenRamp = new(HiddenRamp), remembered = new(1 - step / (10 * SlopeBaseline));
        for (var s = 0; s < lows.Length; s++)
        {
            Lanes low = lows[s], slope = slopes[s], gap = gaps[s] + new Lanes(step), shadow = shadows[s];
            var level = levels[s] + slope * step;
            var rise = low - level;

            // The foot of something upright is ground only if it is level with the ground before it.
            var upright = Vector.GreaterThan(highs[s] - low, kerb + new Lanes(Ramp * step));

            // A lone ring with something upright just behind it is likelier a bumper than the start of a hill.
            var behind = Vector.MaxNative(next[s], nextButOne[s]);
            var open = Vector.ConditionalSelect(Vector.GreaterThan(shadow, Lanes.Zero), hiddenRamp, ramp);
            open = Vector.ConditionalSelect(Vector.GreaterThan(behind - low, new(RiseOverTwo(step))), Lanes.Zero, open);
            var allowed = Vector.ConditionalSelect(upright, kerb * 0.4f, kerb + gap * open);

            // Mirrored beams end below the road, in cells that hold the road itself too.
            var drop = Vector.ConditionalSelect(upright, kerb * 0.5f + gap * hiddenRamp, kerb + gap * ramp);
            var ground = Vector.LessThan(rise, allowed) & Vector.GreaterThan(rise, -drop)
                & Vector.LessThan(low, envelope[s] + kerb);

            // How far this return lies above the beam that last met the ground.
            var spacing = rise - level * gap / Vector.MaxNative(range - gap, Lanes.One);
            var isLone = ground & Vector.GreaterThan(rise, kerb) & Vector.GreaterThan(spacing, new(LoneRing.Sparse));
            if (isLone != Vector<int>.Zero)
            {
                ground = Vector.AndNot(ground, OnBodies(isLone, (rise - kerb) / gap, shadow, new(radius, bins), ring, s * Lanes.Count));
            }

            var learned = Vector.ClampNative(slope + rise / (gap + new Lanes(2 * SlopeBaseline)), -ramp, ramp);
            var seen = Vector.LessThan(low, new(PolarBins.Empty));
            newLevels[s] = Vector.ConditionalSelect(ground, low, level);
            newSlopes[s] = Vector.ConditionalSelect(ground, learned, slope * remembered);
            newGaps[s] = Vector.ConditionalSelect(ground, Lanes.Zero, gap);
            shadows[s] = Vector.ConditionalSelect(seen, Vector.ConditionalSelect(Vector.AndNot(ground, upright), Lanes.Zero, Lanes.One), shadow);
        }
    }

    /// <summary>Each sector takes over the ground of whichever neighbour saw it nearest.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Borrow(int ring, float[] heights)
    {
        Wrap(_levelAround);
        Wrap(_slopeAround);
        Wrap(_gapAround);
        Span<Lanes> ownLevels = _levelAround.Vectors(Reach, Sectors), ownSlopes = _slopeAround.Vectors(Reach, Sectors), ownGaps = _gapAround.Vectors(Reach, Sectors);
        Span<Lanes> levels = RingOf(_level, 0), slopes = RingOf(_slope, 0), gaps = RingOf(_gap, 0), ringLevels = RingOf(heights, ring), ringGaps = RingOf(_gaps, ring);
        var arc = new Lanes(Arc(radius, ring));
        for (var s = 0; s < levels.Length; s++)
        {
            var own = new Sighting(ref ownLevels[s], ref ownSlopes[s], ref ownGaps[s]);
            var (level, slope, gap) = (ownLevels[s], ownSlopes[s], ownGaps[s]);
            own.Lend(-1, arc, ref level, ref slope, ref gap);
            own.Lend(1, arc, ref level, ref slope, ref gap);
            own.Lend(-3, arc * 3, ref level, ref slope, ref gap);
            own.Lend(3, arc * 3, ref level, ref slope, ref gap);
            own.Lend(-Reach, arc * Reach, ref level, ref slope, ref gap);
            own.Lend(Reach, arc * Reach, ref level, ref slope, ref gap);
            (levels[s], ringLevels[s], slopes[s], gaps[s], ringGaps[s]) = (level, level, slope, gap, gap);
        }
    }

    /// <summary>Where ground was seen again behind a gap, the gap is bridged and not extrapolated into.</summary>
    [MethodImpl(Compile.AtStart)]
    private void InterpolateInwards(float[] heights)
    {
        Span<Lanes> behind = RingOf(_level, 0), distances = RingOf(_gap, 0);
        _level.AsSpan().Clear();
        _gap.AsSpan().Fill(PolarBins.Empty);
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            Span<Lanes> levels = RingOf(heights, ring), gaps = RingOf(_gaps, ring);
            var step = new Lanes(Step(radius, ring));
            for (var s = 0; s < levels.Length; s++)
            {
                var (level, gap, distance) = (levels[s], gaps[s], distances[s]);
                var share = gap * gap / (gap * gap + distance * distance);
                levels[s] = level + (behind[s] - level) * share;
                behind[s] = Vector.ConditionalSelect(Vector.LessThan(gap, distance), level, behind[s]);
                distances[s] = Vector.MinNative(gap, distance) + step;
            }
        }
    }

    /// <summary>The ground that some sectors have seen themselves, and how far back.</summary>
    private readonly ref struct Sighting(ref Lanes level, ref Lanes slope, ref Lanes gap)
    {
        private readonly ref Lanes _level = ref level, _slope = ref slope, _gap = ref gap;

        /// <summary>Offers that of their neighbours, so many sectors and metres to the side.</summary>
        [MethodImpl(Compile.Inline)]
        public void Lend(int shift, Lanes arc, ref Lanes level, ref Lanes slope, ref Lanes gap)
        {
            var theirs = Beside(ref _gap, shift) + arc;
            var nearer = Vector.LessThan(theirs, gap);
            level = Vector.ConditionalSelect(nearer, Beside(ref _level, shift), level);
            slope = Vector.ConditionalSelect(nearer, Beside(ref _slope, shift), slope);
            gap = Vector.MinNative(theirs, gap);
        }
    }
}
