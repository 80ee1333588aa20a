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

    private readonly float[] _radius, _before = new float[NoCell], _behind = new float[NoCell], _tilt = new float[Sectors];
    private readonly (int Before, int Behind)[] _banks;

    public Hollows(float[] radius)
    {
        _radius = radius;
        _banks = Array.ConvertAll(radius, own => (Array.FindLastIndex(radius, other => other * Breadth < own), Array.FindIndex(radius, other => other > own * Breadth)));
    }

    /// <summary>Empties their cells.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Clear(GroundPlane plane, ReadOnlySpan<Vec2> bearings, float[] lowest, float[] highest)
    {
        for (var sector = 0; sector < Sectors; sector++)
        {
            _tilt[sector] = (float)plane.Gradient.Dot(bearings[sector]);
        }

        Lanes height = new((float)plane.Height), empty = new(PolarBins.Empty);
        for (var s = 0; s < Sectors; s += Lanes.Count)
        {
            ClearBetweenLevelCells(s, height, lowest, highest);
            Lanes tilt = new(_tilt, s), before = Lanes.Zero, behind = empty;
            for (int ring = 0, last = Rings - 1; ring < Rings; ring++, last--)
            {
                // The fading is folded into a running minimum, and taken out again below.
                before = Vector.MinNative(before, new Lanes(lowest, ring * Sectors + s) - height - (tilt + new Lanes(Fading)) * _radius[ring]);
                var level = new Lanes(lowest, last * Sectors + s) - height - tilt * _radius[last];
                behind = Vector.MinNative(behind, level + new Lanes(Fading * _radius[last]));
                before.CopyTo(_before, ring * Sectors + s);
                behind.CopyTo(_behind, last * Sectors + s);
            }

            for (var ring = 0; ring < Rings; ring++)
            {
                if (_banks[ring] is ( >= 0 and var near, >= 0 and var far))
                {
                    var farBank = new Lanes(_behind, far * Sectors + s) - new Lanes(Fading * _radius[far]);
                    farBank = Vector.ConditionalSelect(Vector.LessThan(farBank, empty / 2), farBank, new Lanes(-Unconfirmed));
                    var rim = Vector.MinNative(Vector.MinNative(new Lanes(_before, near * Sectors + s) + new Lanes(Fading * _radius[near]), farBank), Lanes.Zero);
                    var low = new Lanes(lowest, ring * Sectors + s);
                    var isHollow = Vector.LessThan(low - height - tilt * _radius[ring], rim - new Lanes(Depth));
                    Vector.ConditionalSelect(isHollow, empty, low).CopyTo(lowest, ring * Sectors + s);
                }
            }
        }
    }

    /// <summary>
    /// After <see cref="Clear"/>. Mirrored returns just before a shadow pass for a road that goes downhill. Where a cell behind
    /// them holds nothing but returns at the level of the sensor's own ground, that is the ground, and no obstacle in mid-air.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    public void Resurface(GroundPlane plane, float[] lowest, float[] highest, float[] ground)
    {
        Lanes height = new((float)plane.Height), depth = new(Depth);
        for (var cell = 0; cell < NoCell; cell += Lanes.Count)
        {
            Lanes level = height + new Lanes(_tilt, cell % Sectors) * _radius[cell / Sectors], low = new(lowest, cell), followed = new(ground, cell);
            var isLevel = Vector.LessThan(Vector.Abs(low - level), depth) & Vector.LessThan(Vector.Abs(new Lanes(highest, cell) - level), depth);
            Vector.ConditionalSelect(isLevel & Vector.LessThan(followed, level - new Lanes(Sunken)), low, followed).CopyTo(ground, cell);
        }
    }

    /// <summary>Among many puddles none is lowest. But each has the sensor's own ground right before and behind it, or in its very cell.</summary>
    [MethodImpl(Compile.AtStart)]
    private void ClearBetweenLevelCells(int s, Lanes height, float[] lowest, float[] highest)
    {
        Lanes tilt = new(_tilt, s), depth = new(Depth), empty = new(PolarBins.Empty), nearest = empty;
        for (var ring = Rings - 1; ring >= 0; ring--)
        {
            nearest = Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(new Lanes(highest, ring * Sectors + s) - height - tilt * _radius[ring]), depth), new(_radius[ring]), nearest);
            nearest.CopyTo(_behind, ring * Sectors + s);
        }

        nearest = Lanes.Zero;
        for (int ring = 0, cell = s; ring < Rings; ring++, cell += Sectors)
        {
            Lanes plane = height + tilt * _radius[ring], low = new(lowest, cell), high = new(highest, cell);
            var isLevel = Vector.LessThan(Vector.Abs(high - plane), depth);
            nearest = Vector.ConditionalSelect(isLevel, new(_radius[ring]), nearest);

            // Nor does a beam go through ground that other beams have met.
            var crossing = height / (low / _radius[ring] - tilt);
            var isMirrored = Vector.LessThan(low, plane - depth * 2) & (Vector.LessThan(new Lanes(_behind, cell), nearest * WetStretch) | Vector.LessThan(crossing, nearest));
            Vector.ConditionalSelect(isMirrored, Vector.ConditionalSelect(isLevel, high, empty), low).CopyTo(lowest, cell);
        }
    }
}
