using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Segmentation.PolarLayout;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// Finds the returns from ditches, and those that a puddle or a floor has mirrored: they lie below the sensor's own ground, below
/// all that comes before them, and below all that comes behind. The ground is carried across them as across a shadow.
/// </summary>
internal sealed class Hollows
{
    /// <summary>A ditch's far bank shows over less than this factor in range.</summary>
    private const float Breadth = 1.25f;

    /// <summary>Level ground must show again within this factor in range, or it is a dip in the road.</summary>
    private const float WetStretch = 2.2f;

    /// <summary>A shallower hollow does no harm, m.</summary>
    private const float Depth = 0.12f;

    /// <summary>How much deeper it must be if nothing is seen behind it, since it may be where a road starts downhill, m.</summary>
    private const float Unconfirmed = 0.2f;

    /// <summary>A return this high above the ground, with nothing under or over it, is no low obstacle such as a kerb, m.</summary>
    private const float Sunken = 0.6f;

    /// <summary>A low return counts less with distance, by the gradient of an ordinary road.</summary>
    private const float Fading = 0.02f;

    private readonly float[] _radius, _before = new float[NoCell], _behind = new float[NoCell], _tilt = new float[Sectors], _running = new float[Sectors];
    private readonly (int Before, int Behind)[] _banks;

    public Hollows(float[] radius)
    {
        _radius = radius;
        _banks = Array.ConvertAll(radius, own => (Array.FindLastIndex(radius, other => other * Breadth < own), Array.FindIndex(radius, other => other > own * Breadth)));
    }

    /// <summary>Empties their cells.</summary>
    public void Clear(GroundPlane plane, ReadOnlySpan<Vec2> bearings, float[] lowest, float[] highest)
    {
        for (var sector = 0; sector < Sectors; sector++)
        {
            _tilt[sector] = (float)plane.Gradient.Dot(bearings[sector]);
        }

        FindLevelCells((float)plane.Height, highest);
        ClearBetweenLevelCells((float)plane.Height, lowest, highest);
        ClearBetweenBanks((float)plane.Height, lowest);
    }

    /// <summary>
    /// After <see cref="Clear"/>. Mirrored returns just before a shadow pass for a road that goes downhill. Where a cell behind
    /// them holds nothing but returns at the level of the sensor's own ground, that is the ground, and no obstacle in mid-air.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public void Resurface(GroundPlane plane, float[] lowest, float[] highest, float[] ground)
    {
        Lanes height = new((float)plane.Height), depth = new(Depth);
        for (var ring = 0; ring < Rings; ring++)
        {
            Span<Lanes> tilts = RingOf(_tilt, 0), lows = RingOf(lowest, ring), highs = RingOf(highest, ring), followed = RingOf(ground, ring);
            var radius = new Lanes(_radius[ring]);
            for (var s = 0; s < tilts.Length; s++)
            {
                var level = height + tilts[s] * radius;
                var isLevel = Vector.LessThan(Vector.Abs(lows[s] - level), depth) & Vector.LessThan(Vector.Abs(highs[s] - level), depth);
                followed[s] = Vector.ConditionalSelect(isLevel & Vector.LessThan(followed[s], level - new Lanes(Sunken)), lows[s], followed[s]);
            }
        }
    }

    /// <summary>Notes for each cell the range of the next one outwards that lies on the sensor's own ground.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindLevelCells(float height, float[] highest)
    {
        _running.AsSpan().Fill(PolarBins.Empty);
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            Span<Lanes> tilts = RingOf(_tilt, 0), nearest = RingOf(_running, 0), highs = RingOf(highest, ring), behind = RingOf(_behind, ring);
            var radius = new Lanes(_radius[ring]);
            for (var s = 0; s < tilts.Length; s++)
            {
                var isLevel = Vector.LessThan(Vector.Abs(highs[s] - new Lanes(height) - tilts[s] * radius), new(Depth));
                behind[s] = nearest[s] = Vector.ConditionalSelect(isLevel, radius, nearest[s]);
            }
        }
    }

    /// <summary>Among many puddles none is lowest. But each has the sensor's own ground right before and behind it, or in its very cell.</summary>
    [MethodImpl(Compile.AtStart)]
    private void ClearBetweenLevelCells(float height, float[] lowest, float[] highest)
    {
        Lanes depth = new(Depth), empty = new(PolarBins.Empty), ground = new(height);
        _running.AsSpan().Clear();
        _before.AsSpan(0, Sectors).Clear();
        for (var ring = 0; ring < Rings; ring++)
        {
            Span<Lanes> tilts = RingOf(_tilt, 0), lastLevel = RingOf(_running, 0), lows = RingOf(lowest, ring), highs = RingOf(highest, ring), nextLevel = RingOf(_behind, ring);
            Span<Lanes> before = RingOf(_before, ring), inner = RingOf(_before, Math.Max(ring - 1, 0));
            var radius = new Lanes(_radius[ring]);
            for (var s = 0; s < tilts.Length; s++)
            {
                Lanes plane = ground + tilts[s] * radius, low = lows[s], high = highs[s];
                var isLevel = Vector.LessThan(Vector.Abs(high - plane), depth);
                var nearest = lastLevel[s] = Vector.ConditionalSelect(isLevel, radius, lastLevel[s]);

                // Nor does a beam go through ground that other beams have met.
                var crossing = ground * radius / (low - tilts[s] * radius);
                var isMirrored = Vector.LessThan(low, plane - depth * 2) & (Vector.LessThan(nextLevel[s], nearest * WetStretch) | Vector.LessThan(crossing, nearest));
                low = lows[s] = Vector.ConditionalSelect(isMirrored, Vector.ConditionalSelect(isLevel, high, empty), low);

                // The fading is folded into a running minimum, and taken out again at the banks.
                before[s] = Vector.MinNative(inner[s], low - plane - radius * Fading);
            }
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void ClearBetweenBanks(float height, float[] lowest)
    {
        var empty = new Lanes(PolarBins.Empty);
        _running.AsSpan().Fill(PolarBins.Empty);
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            var (near, far) = _banks[ring];
            var hasBanks = near >= 0 && far >= 0;
            (near, far) = hasBanks ? (near, far) : (ring, ring);
            Span<Lanes> tilts = RingOf(_tilt, 0), least = RingOf(_running, 0), lows = RingOf(lowest, ring), behind = RingOf(_behind, ring);
            Span<Lanes> nearBanks = RingOf(_before, near), farBanks = RingOf(_behind, far);
            Lanes radius = new(_radius[ring]), nearFading = new(Fading * _radius[near]), farFading = new(Fading * _radius[far]);
            for (var s = 0; s < tilts.Length; s++)
            {
                var level = lows[s] - new Lanes(height) - tilts[s] * radius;
                behind[s] = least[s] = Vector.MinNative(least[s], level + radius * Fading);
                if (hasBanks)
                {
                    var farBank = farBanks[s] - farFading;
                    farBank = Vector.ConditionalSelect(Vector.LessThan(farBank, empty / 2), farBank, new Lanes(-Unconfirmed));
                    var rim = Vector.MinNative(Vector.MinNative(nearBanks[s] + nearFading, farBank), Lanes.Zero);
                    lows[s] = Vector.ConditionalSelect(Vector.LessThan(level, rim - new Lanes(Depth)), empty, lows[s]);
                }
            }
        }
    }
}
