using System.Runtime.InteropServices;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core;

/// <summary>A reusable cloud in the sensor's frame, one column for each field. Non-finite and all-zero points are ignored by the tracker.</summary>
public sealed class PointBuffer
{
    private float[] _x = [], _y = [], _z = [], _time = [], _rangeRate = [];

    /// <summary>So many leading times are known to be zero, and need neither be cleared nor read.</summary>
    private int _untimed;

    public int Count { get; private set; }

    public Span<float> X => _x.AsSpan(0, Count);

    public Span<float> Y => _y.AsSpan(0, Count);

    public Span<float> Z => _z.AsSpan(0, Count);

    /// <summary>Seconds after the scan's time, of either sign; zero when unknown.</summary>
    public Span<float> Time
    {
        get
        {
            // The caller may write to it.
            _untimed = 0;
            return _time.AsSpan(0, Count);
        }
    }

    /// <summary>Radar only: m/s relative to the moving sensor, positive when receding; NaN when not measured.</summary>
    public Span<float> RangeRate => _rangeRate.AsSpan(0, Count);

    /// <summary><see cref="Time"/>, for reading.</summary>
    internal ReadOnlySpan<float> Times => _time.AsSpan(0, Count);

    public void Clear() => Count = 0;

    public void Add(float x, float y, float z, float time = 0, float rangeRate = float.NaN)
    {
        var i = Count;
        Resize(i + 1);
        _untimed = Math.Min(_untimed, i);
        (_x[i], _y[i], _z[i], _time[i], _rangeRate[i]) = (x, y, z, time, rangeRate);
    }

    /// <summary>Sets every point's time to zero.</summary>
    internal void ClearTimes()
    {
        _time.AsSpan(0, Count)[Math.Min(_untimed, Count)..].Clear();
        _untimed = Math.Max(_untimed, Count);
    }

    /// <summary>Whether any of some points has a time of its own.</summary>
    internal bool HasTimes(int start, int count) => start + count > _untimed && MemoryMarshal.Cast<float, int>(Times.Slice(start, count)).ContainsAnyExcept(0);

    /// <summary>Empties it, with room for a typical lidar scan already in memory.</summary>
    internal void Reserve() => (Count, _x, _y, _z, _time, _rangeRate) = (0, Column(), Column(), Column(), Column(), Column());

    /// <summary>Sets the number of points, for filling the columns directly. New points hold stale values until they are written.</summary>
    public void Resize(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (count > _x.Length)
        {
            var capacity = count + count / 4 + 64;
            Array.Resize(ref _x, capacity);
            Array.Resize(ref _y, capacity);
            Array.Resize(ref _z, capacity);
            Array.Resize(ref _time, capacity);
            Array.Resize(ref _rangeRate, capacity);
        }

        Count = count;
    }

    private static float[] Column() => Prefaulted.Array<float>(PlacedCloud.Typical);
}
