using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Tests.Visibility;

[Trait("Kind", "Kernel")]
public class BeamsTests
{
    private const ushort Near = 900, Far = 1100, None = PolarBins.NoReturn;

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Sets_of_pixels_judge_as_a_search_of_each_column_does(bool isDistant, bool isSameBeam)
    {
        var (random, seen) = (new Random(5), new HashSet<Sight>());
        ushort[] ranges = [Near - 1, Near, Far, .. Enumerable.Repeat((ushort)(Far + 1), 12)];
        for (var trial = 0; trial < 60; trial++)
        {
            var columns = Enumerable.Range(0, 3)
                .Select(_ => Enumerable.Range(0, PolarLayout.Rows).Select(_ => random.Next(2 + trial % 12) == 0 ? ranges[random.Next(ranges.Length)] : None).ToArray())
                .ToArray();
            for (var row = 0; row < PolarLayout.Rows; row++)
            {
                var beams = Array.ConvertAll(columns, column => Beams.About(column, row, Near, Far));
                var sight = beams[0].Between(beams[1], beams[2]).Judge(isPlanar: false, isDistant, isSameBeam);

                Assert.Equal(Search(columns, row, isDistant, isSameBeam), sight);
                seen.Add(sight);
            }
        }

        Assert.Equal(Enum.GetValues<Sight>(), seen.Order());
    }

    [Theory]
    [InlineData(Far + 1, Far + 1, "Free")]
    [InlineData(None, Far + 1, "Free")]
    [InlineData(Far + 1, None, "Unknown")]
    [InlineData(Far + 1, Near, "Occupied")]
    [InlineData(Near - 1, Far + 1, "Hidden")]
    public void A_planar_scan_needs_no_beams_above_or_below(ushort own, ushort beside, string expected)
    {
        var side = Beams.InPlane([None, beside, None], Near, Far);

        var sight = Beams.InPlane([own, None, None], Near, Far).Between(side, side).Judge(isPlanar: true, isDistant: false, isSameBeam: false);

        Assert.Equal(expected, sight.ToString());
    }

    private static Sight Search(ushort[][] columns, int row, bool isDistant, bool isSameBeam)
    {
        var beams = Array.ConvertAll(columns, rows => (Up: NextBeam.Above(rows, row), Level: (int)rows[row], Down: NextBeam.Below(rows, row)));
        if (beams.SelectMany(b => new[] { b.Up, b.Level, b.Down }).Any(range => range is >= Near and <= Far))
        {
            return Sight.Occupied;
        }

        var goOn = beams.All(b => b.Up > Far && b.Level > Far && b.Down > Far);
        bool above = beams.Any(b => b.Up != None || b.Level != None), below = beams.Any(b => b.Down != None);
        var surround = (above && below && beams.Skip(1).All(b => b != (None, None, None))) || (isDistant && (above || below));
        var ownGoesOn = isSameBeam && beams[0].Level is > Far and not None;
        return ownGoesOn || (goOn && surround) ? Sight.Free : (beams[0].Level != None ? beams[0].Level : beams[0].Up) < Near ? Sight.Hidden : Sight.Unknown;
    }
}
