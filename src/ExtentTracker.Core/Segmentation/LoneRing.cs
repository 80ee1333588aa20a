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

    public bool IsOnBody(int ring, int sector) =>
        HasUprightBeside(ring, sector) || (bins.BeamGap * radius[ring] > HalfACar && BreaksOff(ring, sector, -1) && BreaksOff(ring, sector, 1));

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

    /// <summary>A beam follows a hill round. It leaves a car within the car's length, and next lands far behind.</summary>
    private bool BreaksOff(int ring, int sector, int turn)
    {
        var (depth, floor) = ((int)MathF.Ceiling(RoadUserSizes.LongestCar / Step(radius, ring)), bins.Lowest[ring * Sectors + sector] - Sparse / 2);
        for (var aside = 1; aside <= RoadUserSizes.LongestCar / Arc(radius, ring) + 2; aside++)
        {
            var goesOn = false;
            for (var near = Math.Max(ring - depth, 0); near <= Math.Min(ring + depth, Rings - 1); near++)
            {
                goesOn |= bins.Highest[near * Sectors + ((sector + turn * aside) & (Sectors - 1))] > floor;
            }

            if (!goesOn)
            {
                return true;
            }
        }

        return false;
    }
}
