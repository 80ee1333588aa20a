using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Radar;

/// <summary>Recognises a mover's echoes, so that they start no tracks.</summary>
/// <param name="isIndoors">Whether there are walls all around.</param>
internal readonly struct Multipath(bool isIndoors)
{
    /// <summary>How nearly a double bounce has twice its source's range, m and as a share; its bearing, as a cosine; and twice its Doppler, m/s.</summary>
    private const double RangeError = 1.5, RangeShare = 0.05, InLine = 0.998, RateError = 1;

    /// <summary>An echo off a wall has at most this share of its source's returns.</summary>
    private const double Weaker = 0.5;

    /// <summary>The returns of one echo lie within this of each other, m.</summary>
    private const double Blob = 0.7;

    /// <param name="index">Of the detection in question.</param>
    /// <param name="all">The scan's detections.</param>
    /// <param name="owners">Their tracks.</param>
    /// <param name="scan">With their range rates as measured.</param>
    public bool IsEcho(int index, ReadOnlySpan<Detection> all, ReadOnlySpan<Track?> owners, in Scan scan) =>
        all[index].IsMoving && (IsDoubleBounce(all[index], all, scan.Points.RangeRate) || (isIndoors && IsOffWall(all[index], all, owners)));

    /// <summary>A signal that bounces twice between an object and the ego comes back at twice the range and twice the Doppler.</summary>
    private static bool IsDoubleBounce(in Detection echo, ReadOnlySpan<Detection> all, ReadOnlySpan<float> rates)
    {
        foreach (var source in all)
        {
            if (Math.Abs(2 * source.Range - echo.Range) < RangeError + RangeShare * echo.Range
                && source.Sight.Dot(echo.Sight) > InLine
                && Math.Abs(2 * rates[source.Index] - rates[echo.Index]) < RateError)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>One that goes by way of a wall comes from any bearing, but later and weaker than the mover's own, and with much the same Doppler.</summary>
    private static bool IsOffWall(in Detection echo, ReadOnlySpan<Detection> all, ReadOnlySpan<Track?> owners)
    {
        var (own, direct) = (0, 0);
        for (var d = 0; d < all.Length; d++)
        {
            if (echo.AgreesWith(all[d]))
            {
                direct += owners[d] is { Motion.IsMoving: true } && all[d].Range < echo.Range ? 1 : 0;
                own += owners[d] is null && (all[d].Position - echo.Position).Xy.Length < Blob ? 1 : 0;
            }
        }

        return own <= Weaker * direct;
    }
}
