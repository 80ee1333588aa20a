using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Lab.Reports.PageJson;

namespace ExtentTracker.Lab.Reports;

/// <summary>Makes the bird's-eye view of one scan: a bounded choice of its points, and the nearest objects.</summary>
internal sealed class MapFrame
{
    private const int MaxObjects = 400, MaxCorners = 32, MaxObstacleDots = 5000, MaxGroundDots = 1500, MaxRadarDots = 1000;

    /// <summary>Dots are 16-bit offsets from the ego in this unit, m.</summary>
    private const double DotUnit = 0.01;

    private readonly List<Vec2> _radar = [];
    private long[] _labels = [];

    /// <summary>Keeps a radar's returns for the next frame.</summary>
    public void AddRadar(in Scan scan)
    {
        for (var i = 0; i < scan.Points.Count && _radar.Count < MaxRadarDots; i++)
        {
            _radar.Add(Place(scan, i));
        }
    }

    public void ForgetRadar() => _radar.Clear();

    public byte[] ToJson(double time, Scan scan, Tracker tracker)
    {
        var ego = scan.EgoPose.Position.Xy;
        var count = scan.Kind == SensorKind.Radar ? 0 : scan.Points.Count;
        if (count > 0)
        {
            _labels = _labels.Length >= count ? _labels : new long[count + count / 4];
            tracker.LabelPoints(_labels.AsSpan(0, count));
        }

        // Dots nearer together than a few pixels add nothing; the base of that scale is the size of the things tracked.
        var cell = tracker.Options.Segmentation.Tolerance / 3;
        return Of(new
        {
            time = Round(time, 3),
            ego = new[] { Round(ego.X), Round(ego.Y), Round(scan.EgoPose.Orientation.Yaw, 4) },
            obstacles = Dots(Returns(label => label >= 0), ego, cell, MaxObstacleDots),
            ground = Dots(Returns(label => label == -1), ego, 6 * cell, MaxGroundDots),
            radar = Dots(_radar, ego, cell, MaxRadarDots),
            objects = tracker.Objects.OrderBy(o => (o.Pose.Position.Xy - ego).LengthSquared).Take(MaxObjects).Select(o => Row(o, ego)),
        });

        IEnumerable<Vec2> Returns(Func<long, bool> wanted) => Enumerable.Range(0, count).Where(i => wanted(_labels[i])).Select(i => Place(scan, i));
    }

    /// <summary>Id, class, mode, position from the ego, velocity, and the outline in cm from that position.</summary>
    private static object[] Row(TrackedObject o, Vec2 ego)
    {
        var centre = o.Pose.Position.Xy;
        var step = (o.Footprint.Length - 1) / MaxCorners + 1;
        var outline = o.Footprint.ToArray().Where((_, i) => i % step == 0).SelectMany(p => new[] { Round((p.X - centre.X) * 100, 0), Round((p.Y - centre.Y) * 100, 0) });
        return [o.Id, Clip(o.Class), (int)o.Mode, Round(centre.X - ego.X), Round(centre.Y - ego.Y), Round(o.Velocity.X), Round(o.Velocity.Y), outline];
    }

    private static Vec2 Place(in Scan scan, int i)
    {
        double time = scan.Points.Time[i];
        var ray = scan.SensorPose.Orientation.Rotate(new(scan.Points.X[i], scan.Points.Y[i], scan.Points.Z[i]));
        return (scan.SensorPose.Position + ray + (scan.SensorTwist.Linear + scan.SensorTwist.Angular.Cross(ray)) * time).Xy;
    }

    /// <summary>One point of each grid cell, and of those an even choice, as little-endian pairs.</summary>
    private static byte[] Dots(IEnumerable<Vec2> points, Vec2 ego, double cell, int most)
    {
        var dots = points.Where(p => (p - ego).Length < short.MaxValue * DotUnit).DistinctBy(p => ((int)Math.Floor((p.X - ego.X) / cell), (int)Math.Floor((p.Y - ego.Y) / cell))).ToList();
        var pairs = new short[2 * Math.Min(most, dots.Count)];
        for (var k = 0; k < pairs.Length / 2; k++)
        {
            var offset = (dots[(int)((long)k * dots.Count / (pairs.Length / 2))] - ego) / DotUnit;
            (pairs[2 * k], pairs[2 * k + 1]) = ((short)offset.X, (short)offset.Y);
        }

        return MemoryMarshal.AsBytes(pairs.AsSpan()).ToArray();
    }
}
