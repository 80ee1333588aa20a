using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Input;

/// <summary>
/// Tells one bad stamp from a jump in time. A scan far from the others is set aside; time has jumped when its sensor goes
/// on from there, and no running sensor stays behind.
/// </summary>
internal sealed class Timeline(Sensor[] sensors, Predicate<Sensor> isRunning, WarningLog warnings)
{
    /// <summary>How far sensors on one clock may be apart, beyond their periods, s.</summary>
    private const double Spread = 1;

    /// <summary>How far one sensor's scans may be out of order, s.</summary>
    private const double Disorder = 0.25;

    private const int MostSetAside = 4;

    private readonly List<PendingScan>[] _aside = [.. sensors.Select(_ => new List<PendingScan>())];
    private readonly bool[] _hasBeenQueued = new bool[sensors.Length];
    private readonly List<PendingScan> _accepted = [];
    private long? _newest;
    private long _newestArrival;

    /// <summary>How many times time has jumped.</summary>
    public int Epoch { get; private set; }

    /// <summary>Returns the scans whose stamps are now accepted: none, this one, or after a jump those set aside too. Valid until the next call.</summary>
    public List<PendingScan> Admit(PendingScan scan, long now)
    {
        _accepted.Clear();
        var aside = _aside[scan.Sensor.Index];
        if (!IsStray(scan, now))
        {
            DropOldest(aside, aside.Count);
            Accept(scan, now);
            return _accepted;
        }

        var goesOn = aside.Count > 0 && (scan.Stamp - aside[^1].Stamp) / 1e9 is > 0 and < Sensor.LongestGap;
        DropOldest(aside, goesOn ? aside.Count + 1 - MostSetAside : aside.Count);
        aside.Add(scan);
        if (goesOn && OthersFollow(scan.Sensor))
        {
            Jump(aside, now);
        }

        return _accepted;
    }

    public void DropStrays()
    {
        foreach (var aside in _aside)
        {
            DropOldest(aside, aside.Count);
        }
    }

    private bool IsStray(PendingScan scan, long now)
    {
        var (ahead, slack) = ((scan.Stamp - _newest) / 1e9, Spread + 2 * scan.Sensor.Period);
        return (scan.Stamp - scan.Sensor.NewestStamp) / 1e9 < -Disorder || ahead < -slack || ahead > slack + Math.Max(0, (now - _newestArrival) / 1e9);
    }

    /// <summary>When two clocks disagree from the start, the sensor listed first is believed, not the one heard first.</summary>
    private bool OthersFollow(Sensor sensor)
    {
        foreach (var other in sensors)
        {
            var isOutranked = !_hasBeenQueued[sensor.Index] && sensor.Index < other.Index;
            if (isRunning(other) && _aside[other.Index].Count == 0 && !isOutranked)
            {
                return false;
            }
        }

        return true;
    }

    private void Jump(List<PendingScan> leading, long now)
    {
        var seconds = (leading[0].Stamp - _newest!.Value) / 1e9;
        if (seconds is < 0 or > Sensor.LongestGap)
        {
            Epoch++;
            warnings.Raise(KnownWarnings.TimeJump, leading[0].Sensor.Topic, FormattableString.Invariant($"the stamps went {(seconds < 0 ? "back" : "on")} by {Math.Abs(seconds):0.0##} s"));
        }

        (_newest, _newestArrival) = (leading[0].Stamp, now);
        foreach (var sensor in sensors)
        {
            sensor.NewestStamp = null;
        }

        foreach (var aside in _aside.OrderBy(aside => aside != leading))
        {
            if (aside == leading || (aside.Count > 0 && !IsStray(aside[0], now)))
            {
                aside.ForEach(scan => Accept(scan, now));
                aside.Clear();
            }
        }
    }

    private void Accept(PendingScan scan, long now)
    {
        var sensor = scan.Sensor;
        if (scan.Stamp == sensor.NewestStamp)
        {
            scan.Drop(KnownWarnings.RepeatedStamp);
            return;
        }

        if (!(scan.Stamp <= _newest))
        {
            (_newest, _newestArrival) = (scan.Stamp, now);
        }

        (sensor.NewestStamp, _hasBeenQueued[sensor.Index], scan.Epoch) = (Math.Max(scan.Stamp, sensor.NewestStamp ?? scan.Stamp), true, Epoch);
        _accepted.Add(scan);
    }

    private void DropOldest(List<PendingScan> aside, int count)
    {
        for (; count > 0; count--)
        {
            var seconds = (aside[0].Stamp - _newest!.Value) / 1e9;
            aside[0].Drop(KnownWarnings.StrayStamp, FormattableString.Invariant($"it is {Math.Abs(seconds):0.0##} s {(seconds < 0 ? "behind" : "ahead")}"));
            aside.RemoveAt(0);
        }
    }
}
