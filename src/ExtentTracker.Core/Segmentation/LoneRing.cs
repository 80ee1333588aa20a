using ExtentTracker.Core.Geometry;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A sparse lidar meets the side of a car with one ring alone, just as it meets a hill. Only what lies beside that ring tells them apart.</summary>
/// <param name="radius">Of each ring of the grid.</param>
/// <param name="bins">The scan.</param>
internal readonly struct LoneRing(float[] radius, PolarBins bins)
{
    /// <summary>Beams that lie this far apart can meet the side of a car or a bicycle with one ring alone, m.</summary>
    public const float Sparse = 0.6f;

    /// <summary>How far a bonnet or a wheel reaches to the side of the cabin or the rider, m; and the most sectors that are looked through for those.</summary>
    private const float Overhang = 2, MostAside = 3;

    /// <summary>Beams that lie more than half of a car's height apart can meet all of it with one ring, m.</summary>
    private const float HalfACar = 0.75f;

    /// <summary>No road's gradient changes by more than this from one ring to the next.</summary>
    private const float SharpestBend = 0.08f;

    /// <param name="ring">Of a cell that could be ground.</param>
    /// <param name="sector">The same.</param>
    /// <param name="bend">By how much the ground's slope would have to change to reach it, beyond a kerb.</param>
    /// <param name="isShadowed">Whether something stands in front of it. Uprights beside it then say nothing.</param>
    public bool IsOnBody(int ring, int sector, float bend, bool isShadowed) =>
        (!isShadowed && HasUprightBeside(ring, sector)) || (bins.BeamGap * radius[ring] > HalfACar && BreaksOff(ring, sector, bend));

    private bool HasUprightBeside(int ring, int sector)
    {
        var (lowest, highest, aside) = (bins.Lowest, bins.Highest, (int)Math.Min(MostAside, MathF.Ceiling(Overhang / Arc(radius, ring))));
        for (var near = Math.Max(ring - 1, 0); near <= Math.Min(ring + 1, Rings - 1); near++)
        {
            var (own, behind, tall) = (near * Sectors, Math.Min(near + 1, Rings - 1) * Sectors, GroundWalk.RiseOverTwo(Step(radius, near)));
            for (var shift = -aside; shift <= aside; shift++)
            {
                var other = (sector + shift) & (Sectors - 1);
                if (Math.Max(highest[own + other], highest[behind + other]) - lowest[own + other] > tall)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool BreaksOff(int ring, int sector, float bend)
    {
        var middle = Vec2.FromAngle((sector + 0.5) * Math.Tau / Sectors) * radius[ring];
        return new BeamRun(bins).Through(middle.WithZ(bins.Lowest[ring * Sectors + sector]).Narrow(), Step(radius, ring)) switch
        {
            (RunEnd.None, _) or (_, RunEnd.None) => false,

            // Between two nearer things, the ground is seen in short runs too.
            (RunEnd.Hidden, RunEnd.Hidden) => bend > SharpestBend,
            _ => true,
        };
    }
}
