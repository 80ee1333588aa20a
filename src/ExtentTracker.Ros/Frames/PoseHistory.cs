using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Ros.Frames;

/// <summary>The recent poses of one frame in its parent, in order of stamp. Never empty once added to.</summary>
internal sealed class PoseHistory
{
    /// <summary>As tf2's own cache, ns.</summary>
    private const long Horizon = 10_000_000_000;

    /// <summary>A pose older than the newest by more than this is not out of order: time has jumped back, ns.</summary>
    private const long Disorder = 500_000_000;

    /// <summary>Extrapolation follows the motion over at least this long, so that it does not magnify jitter, ns.</summary>
    private const long Baseline = 50_000_000;

    private const int Capacity = 16_384;

    /// <summary>What is kept of a stream at 100 Hz. It is reserved only for a frame on /tf that scans are placed by: tf may have thousands of others.</summary>
    private const int UsualCount = 1280;

    private readonly List<long> _stamps = [];
    private readonly List<Pose> _poses = [];

    public long Oldest => _stamps[0];

    public long Newest => _stamps[^1];

    public Pose Latest => _poses[^1];

    public bool HasMoved { get; private set; }

    public void Clear()
    {
        Remove(0, _stamps.Count);
        HasMoved = false;
    }

    public void Add(long stamp, Pose pose)
    {
        if (_stamps.Count > 0)
        {
            HasMoved |= pose != Latest;
            if (stamp > Newest + Horizon)
            {
                Remove(0, _stamps.Count);
            }
            else if (stamp < Newest - Disorder)
            {
                Remove(IndexOf(stamp), _stamps.Count - IndexOf(stamp));
            }
            else if (_stamps.Count == Capacity || stamp - Oldest > Horizon + Horizon / 4)
            {
                Remove(0, Math.Max(IndexOf(stamp - Horizon) - 1, _stamps.Count == Capacity ? Capacity / 4 : 0));
            }
        }

        var index = IndexOf(stamp);
        if (index < _stamps.Count && _stamps[index] == stamp)
        {
            _poses[index] = pose;
            return;
        }

        _stamps.Insert(index, stamp);
        _poses.Insert(index, pose);
    }

    /// <summary>Interpolates, or beyond either end extrapolates.</summary>
    public Pose At(long stamp)
    {
        if (_stamps.Count > 1)
        {
            _stamps.EnsureCapacity(UsualCount);
            _poses.EnsureCapacity(UsualCount);
        }

        if (_stamps.Count == 1 || !HasMoved)
        {
            return Latest;
        }

        var last = _stamps.Count - 1;
        var (from, to) = stamp > Newest ? (Math.Max(IndexOf(Newest - Baseline + 1) - 1, 0), last)
            : stamp <= Oldest ? (0, Math.Min(IndexOf(Oldest + Baseline), last))
            : (IndexOf(stamp) - 1, IndexOf(stamp));
        return Pose.Interpolate(_poses[from], _poses[to], (double)(stamp - _stamps[from]) / (_stamps[to] - _stamps[from]));
    }

    /// <summary>Of the first pose at or after the stamp.</summary>
    private int IndexOf(long stamp)
    {
        var index = _stamps.BinarySearch(stamp);
        return index < 0 ? ~index : index;
    }

    private void Remove(int index, int count)
    {
        _stamps.RemoveRange(index, count);
        _poses.RemoveRange(index, count);
    }
}
