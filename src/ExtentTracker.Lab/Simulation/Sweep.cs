using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>One scan in the making: the scene as its sensor meets it from moment to moment, and the returns so far.</summary>
internal sealed class Sweep
{
    private const int Sectors = 360;
    private readonly Scene _scene;
    private readonly Sensor _sensor;
    private readonly Target[] _targets;
    private readonly List<Target>?[] _sectors = new List<Target>[Sectors];
    private readonly PointBuffer _points = new();
    private readonly List<long> _sources = [];
    private readonly Pose _start, _end;
    private List<Target>? _aimedAt;
    private Pose _now;
    private double _elapsed;

    public Sweep(Scene scene, Sensor sensor, double time)
    {
        (_scene, _sensor, Time) = (scene, sensor, time);
        _start = scene.EgoPose(time) * sensor.Mount;
        _end = scene.EgoPose(time + sensor.Duration) * sensor.Mount;
        Twist = MeanTwist(sensor.Mount);
        _targets =
        [
            .. from actor in scene.Actors
               where actor.Appears <= time && time < actor.Vanishes
               select new Target(scene.TruthOf(actor, time), scene.PoseOf(actor, time + sensor.Duration)),
        ];
        foreach (var target in _targets)
        {
            FileBySector(target);
        }
    }

    public double Time { get; }

    public Pose SensorPose => _start;

    public Twist Twist { get; }

    public IEnumerable<TruthObject> Objects => _targets.Select(target => target.Truth);

    /// <summary>Moves everything to a moment of the sweep, for rays at one azimuth of the sensor's frame.</summary>
    public void Aim(double azimuth, double elapsed)
    {
        var share = elapsed > 0 ? elapsed / _sensor.Duration : 0;
        (_now, _elapsed, _aimedAt) = (Pose.Interpolate(_start, _end, share), elapsed, _sectors[Wrap(Sector(azimuth))]);
        foreach (var target in CollectionsMarshal.AsSpan(_aimedAt))
        {
            target.Sensor = (target.Moves ? Pose.Interpolate(target.Truth.Pose, target.End, share) : target.Truth.Pose).Inverse * _now;
        }
    }

    /// <summary>The range of the first surface along a unit direction of the sensor's frame, and its object: null for ground or nothing.</summary>
    public double Cast(Vec3 direction, out TruthObject? hit)
    {
        hit = null;
        var range = _scene.Ground.Cast(_now.Position, _now.Orientation.Rotate(direction), _sensor.MaxRange);
        foreach (var target in CollectionsMarshal.AsSpan(_aimedAt))
        {
            var nearer = target.Truth.Shape.Cast(target.Sensor.Position, target.Sensor.Orientation.Rotate(direction), range);
            if (nearer < range)
            {
                (range, hit) = (nearer, target.Truth);
            }
        }

        return range;
    }

    public void Record(Vec3 point, long source, double rangeRate = double.NaN)
    {
        _points.Add((float)point.X, (float)point.Y, (float)point.Z, (float)_elapsed, (float)rangeRate);
        _sources.Add(source);
    }

    public SimulatedScan Finish(int sensorIndex)
    {
        var scan = new Scan
        {
            Time = Time,
            Points = _points,
            SensorPose = _start,
            EgoPose = _scene.EgoPose(Time),
            SensorTwist = Twist,
            EgoTwist = MeanTwist(Pose.Identity),
            Kind = _sensor.Kind,
            Sensor = sensorIndex,
        };
        return SimulatedScan.Of(scan, _sources, Objects);
    }

    private static int Sector(double azimuth) => (int)Math.Floor(azimuth / Math.Tau * Sectors);

    private static int Wrap(int sector) => (sector % Sectors + Sectors) % Sectors;

    private Twist MeanTwist(Pose mount)
    {
        var seconds = Math.Max(_sensor.Duration, 1e-3);
        return Twist.Between(_scene.EgoPose(Time) * mount, _scene.EgoPose(Time + seconds) * mount, seconds);
    }

    /// <summary>Lists the target in every sector that its box touches at the start or the end of the sweep, and in those between.</summary>
    private void FileBySector(Target target)
    {
        Pose first = _start.Inverse * target.Truth.Pose, last = _end.Inverse * target.End;
        var half = target.Truth.Shape.Size / 2;
        if (Math.Min(first.Position.Length, last.Position.Length) - half.Length > _sensor.MaxRange)
        {
            return;
        }

        double middle = first.Position.Xy.Angle, low = 0, high = 0;
        for (var i = 0; i < 16; i++)
        {
            var corner = new Vec3((i & 1) == 0 ? half.X : -half.X, (i & 2) == 0 ? half.Y : -half.Y, (i & 4) == 0 ? half.Z : -half.Z);
            var angle = Angles.Wrap((i < 8 ? first : last).Apply(corner).Xy.Angle - middle);
            (low, high) = (Math.Min(low, angle), Math.Max(high, angle));
        }

        var (from, to) = high - low < Math.PI ? (Sector(middle + low), Sector(middle + high)) : (0, Sectors - 1);
        for (var sector = from; sector <= to; sector++)
        {
            (_sectors[Wrap(sector)] ??= []).Add(target);
        }
    }

    private sealed class Target(TruthObject truth, Pose end)
    {
        public TruthObject Truth { get; } = truth;

        public Pose End { get; } = end;

        public bool Moves { get; } = truth.Pose != end;

        /// <summary>The sensor in the target's frame, at the moment aimed at.</summary>
        public Pose Sensor { get; set; }
    }
}
