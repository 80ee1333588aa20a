using ExtentTracker.Ros.Clouds;

namespace ExtentTracker.Bags.Captures;

/// <summary>
/// Follows one Velodyne's packets: says where a turn ends, and times each packet. The steps in time are the sensor's own, because
/// a capture's times come in bursts, and some programs write the time of saving.
/// </summary>
internal sealed class SweepCutter
{
    /// <summary>Four turns of a 32-laser sensor with dual returns at its slowest. Only a stalled motor gets there.</summary>
    public const int MostPackets = 2400;

    /// <summary>A longer step of the sensor's clock is a pause, or the clock being set, ns.</summary>
    private const long LongestStep = 500_000_000;

    private const long Hour = 3_600_000_000_000;

    private (long Captured, long Clock, int Bearing)? _previous;
    private int _packets;

    /// <summary>Of the latest packet, ns.</summary>
    public long Time { get; private set; }

    /// <summary>Takes the next packet, and returns whether it begins a sweep. A sweep is cut behind the sensor, so that nothing ahead is split.</summary>
    public bool Add(VelodynePacket packet, long captured)
    {
        var clock = packet.MicrosecondsPastHour * 1000L;
        var bearing = (packet.AzimuthOf(0) + (VelodynePacket.Turn / 2)) % VelodynePacket.Turn;
        var isFirst = true;
        if (_previous is { } previous)
        {
            var step = (((clock - previous.Clock) % Hour) + Hour) % Hour;
            var isSteady = step is > 0 and <= LongestStep;
            var isSwapped = step >= Hour - LongestStep;
            step = isSteady ? step : isSwapped ? step - Hour : Math.Max(captured - previous.Captured, 0);
            Time = Math.Clamp(Time + step, 0, int.MaxValue * 1_000_000_000L);
            isFirst = (bearing < previous.Bearing && !isSwapped) || step > LongestStep || _packets == MostPackets;
        }
        else
        {
            Time = captured;
        }

        _previous = (captured, clock, bearing);
        _packets = isFirst ? 1 : _packets + 1;
        return isFirst;
    }
}
