using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Kitti;

/// <summary>Where a label goes in the fixed frame, and how fast. KITTI gives no velocities, and its GPS poses and its labels both wander.</summary>
internal sealed class LabelPath
{
    /// <summary>A velocity is the slope over this long before and after a scan, ns.</summary>
    private const long HalfWindow = 550_000_000;

    /// <summary>Slower slopes are always taken for wandering, m/s.</summary>
    private const double StillSpeed = 0.3;

    /// <summary>Over a second, wandering reaches 0.7 m/s. A vehicle that gets faster than this is driven, m/s.</summary>
    private const double DrivingSpeed = 1;

    private readonly List<(long Stamp, Vec2 Position)> _places;
    private readonly bool _isParked;

    public LabelPath(Tracklet tracklet, IEnumerable<KittiFrame> frames)
    {
        _places =
        [
            .. from frame in frames
               let box = tracklet.At(frame.Number)
               where box is not null
               select (frame.Stamp, (frame.Ego * KittiFrame.Mount).Apply(box.Value.Position).Xy),
        ];

        // Unlike creeping, wandering gets nowhere: the vehicle's centre stays within the box that it started in. People do amble that slowly.
        _isParked = tracklet.Class is not ("pedestrian" or "bicycle")
            && _places.TrueForAll(place => SlopeAt(place.Stamp).Length < DrivingSpeed && (place.Position - _places[0].Position).Length < tracklet.Size.X / 2);
    }

    /// <summary>Exactly zero for what stands still.</summary>
    public Vec2 VelocityAt(long stamp) => !_isParked && SlopeAt(stamp) is { Length: >= StillSpeed } slope ? slope : default;

    /// <summary>By least squares.</summary>
    private Vec2 SlopeAt(long stamp)
    {
        var window = _places.Where(place => Math.Abs(place.Stamp - stamp) <= HalfWindow).Select(place => (Time: (place.Stamp - stamp) / 1e9, place.Position)).ToList();
        if (window.Count < 2)
        {
            return default;
        }

        var middle = window.Average(place => place.Time);
        return window.Aggregate(default(Vec2), (sum, place) => sum + place.Position * (place.Time - middle)) / window.Sum(place => (place.Time - middle).Squared());
    }
}
