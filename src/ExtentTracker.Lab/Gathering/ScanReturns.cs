using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Output;

namespace ExtentTracker.Lab.Gathering;

/// <summary>The returns of the latest scan in the fixed frame, each with what the tracker made of it.</summary>
internal sealed class ScanReturns
{
    private readonly Dictionary<long, int> _lastOf = [];
    private long[] _labels = [];
    private int[] _previous = [];
    private Placer _fixed, _tracked;

    public int Count { get; private set; }

    /// <summary>An object's id, or as in <see cref="PointLabels"/>.</summary>
    public ReadOnlySpan<long> Labels => _labels.AsSpan(0, Count);

    /// <summary>Holds as long as the scan's points do.</summary>
    public void Read(in ProcessedScan processed)
    {
        (_fixed, _tracked, Count) = (new(processed.Scan), new(processed.Tracker.Latest), processed.Scan.Points.Count);
        if (_labels.Length < Count)
        {
            (_labels, _previous) = (new long[Count + Count / 4], new int[Count + Count / 4]);
        }

        processed.Tracker.LabelPoints(_labels.AsSpan(0, Count));
        _lastOf.Clear();
        for (var i = 0; i < Count; i++)
        {
            if (_labels[i] > PointLabels.Untracked)
            {
                ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_lastOf, _labels[i], out var hasOthers);
                (_previous[i], last) = (hasOthers ? last : -1, i);
            }
        }
    }

    /// <summary>The indices of one object's returns.</summary>
    public IEnumerable<int> Of(long id)
    {
        for (var i = _lastOf.GetValueOrDefault(id, -1); i >= 0; i = _previous[i])
        {
            yield return i;
        }
    }

    /// <summary>Seconds after the scan's time.</summary>
    public double TimeOf(int i) => _fixed.Points.Time[i];

    /// <summary>With the sensor's own motion during the sweep taken out.</summary>
    public Vec3 PlaceOf(int i) => _fixed.Place(i);

    /// <summary>The same in the frame of the tracker's tracks.</summary>
    public Vec3 TrackedPlaceOf(int i) => _tracked.Place(i);

    private readonly struct Placer(Scan scan)
    {
        private readonly Vec3 _x = scan.SensorPose.Orientation.Rotate(new(1, 0, 0));
        private readonly Vec3 _y = scan.SensorPose.Orientation.Rotate(new(0, 1, 0));
        private readonly Vec3 _z = scan.SensorPose.Orientation.Rotate(new(0, 0, 1));
        private readonly Vec3 _origin = scan.SensorPose.Position;
        private readonly Twist _twist = scan.SensorTwist;

        public PointBuffer Points { get; } = scan.Points;

        public Vec3 Place(int i)
        {
            var ray = _x * Points.X[i] + _y * Points.Y[i] + _z * Points.Z[i];
            return _origin + ray + (_twist.Linear + _twist.Angular.Cross(ray)) * Points.Time[i];
        }
    }
}
