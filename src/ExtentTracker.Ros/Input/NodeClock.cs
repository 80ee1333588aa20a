namespace ExtentTracker.Ros.Input;

/// <summary>The node's time, and the time that waits are measured on. Both follow <c>/clock</c> while it is published, and else the caller's <c>now</c>.</summary>
internal sealed class NodeClock
{
    private long? _now;
    private long _tickedAt;

    /// <summary>The latest of <c>/clock</c>, ns; zero before the first.</summary>
    public long Simulated { get; private set; }

    /// <summary>Whether <c>/clock</c> has spoken, and its publisher has not left since.</summary>
    public bool IsSimulated { get; private set; }

    /// <summary>Seconds that never run back.</summary>
    public double Elapsed { get; private set; }

    /// <summary>Seconds that go on while a simulation is paused.</summary>
    public double WallElapsed { get; private set; }

    /// <summary>The time on the sensors' clock, as far as it is known, ns.</summary>
    public long Time(long now) => IsSimulated && Simulated != 0 ? Simulated : now;

    public void Advance(long now)
    {
        var step = Math.Max(0, now - (_now ?? now)) / 1e9;
        Elapsed += IsSimulated ? 0 : step;
        WallElapsed += step;
        _now = now;
    }

    /// <summary>
    /// A wait is over only when it is so on both clocks: a slow or paused simulation holds its messages back, and a fast
    /// one does not make the network any faster.
    /// </summary>
    public void Tick(long simulated, long now)
    {
        Elapsed += IsSimulated ? Math.Max(0, Math.Min(simulated - Simulated, now - _tickedAt)) / 1e9 : 0;
        (Simulated, _tickedAt, IsSimulated) = (simulated, now, true);
    }

    /// <summary>The publisher of <c>/clock</c> has left, so what waits for it would wait for ever.</summary>
    public void EndSimulation() => IsSimulated = false;
}
