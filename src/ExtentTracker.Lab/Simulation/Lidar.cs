using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>A ray-cast lidar. A scan is stamped at its start, and each firing sees the scene as it is at its own moment.</summary>
internal sealed record Lidar : Sensor
{
    /// <summary>The elevation of each beam of a firing, rad.</summary>
    public required IReadOnlyList<double> Elevations { get; init; }

    /// <summary>Firings in one scan.</summary>
    public required int Firings { get; init; }

    /// <summary>Above zero, the beams trace a rosette of this half-height (rad) that never repeats; at zero they turn evenly.</summary>
    public double RosetteHeight { get; init; }

    /// <summary>Takes the whole scan at one instant, as a simulator's or an already deskewed cloud is.</summary>
    public bool IsInstant { get; init; }

    /// <summary>The share of returns that are lost.</summary>
    public double Dropout { get; init; }

    public override SensorKind Kind => Elevations.Count == 1 && RosetteHeight == 0 ? SensorKind.PlanarLidar : SensorKind.Lidar;

    public override double Duration => IsInstant ? 0 : FieldOfView / (RosetteHeight > 0 ? FieldOfView : Math.Tau) / Rate;

    /// <summary>On the roof, with evenly spaced rings between two elevations in degrees.</summary>
    public static Lidar Spinning(int rings = 32, int firings = 900, double lowest = -20, double highest = 4) => new()
    {
        Mount = At(0, 0, 1.8),
        Rate = 10,
        RangeNoise = 0.02,
        Firings = firings,
        Elevations = [.. Enumerable.Range(0, rings).Select(i => double.DegreesToRadians(lowest + (highest - lowest) * i / Math.Max(1, rings - 1)))],
    };

    public static Lidar Planar(int firings = 1440, double height = 0.5) => Spinning(1, firings, 0, 0) with { Mount = At(0, 0, height) };

    /// <summary>Looks ahead through two counter-rotating prisms: no rings, and other directions in every scan.</summary>
    public static Lidar NonRepeating(int points = 24_000) => Spinning(4, points / 4, -0.6, 0.6) with
    {
        FieldOfView = double.DegreesToRadians(80),
        RosetteHeight = double.DegreesToRadians(16),
    };

    public override void Measure(Sweep sweep, Random random)
    {
        var beams = Elevations.Select(Vec2.FromAngle).ToArray();
        for (var firing = 0; firing < Firings; firing++)
        {
            var share = (firing + 0.5) / Firings;
            var (azimuth, tilt) = RosetteHeight > 0 ? Rosette(sweep.Time + share / Rate) : new Vec2(FieldOfView * (0.5 - share), 0);
            Vec2 bearing = Vec2.FromAngle(azimuth), raised = Vec2.FromAngle(tilt);
            sweep.Aim(azimuth, share * Duration);
            foreach (var beam in beams)
            {
                var (level, up) = beam.OutOf(raised);
                Fire(sweep, (bearing * level).WithZ(up), random);
            }
        }
    }

    /// <summary>Azimuth and elevation. The prisms' rates (Hz) have no common period within any run.</summary>
    private Vec2 Rosette(double time)
    {
        var unit = (Vec2.FromAngle(Math.Tau * 121.5731 * time) + Vec2.FromAngle(-Math.Tau * 77.7193 * time)) / 2;
        return new(unit.X * FieldOfView / 2, unit.Y * RosetteHeight);
    }

    private void Fire(Sweep sweep, Vec3 direction, Random random)
    {
        var range = sweep.Cast(direction, out var hit);
        if (range >= MaxRange || (Dropout > 0 && random.NextDouble() < Dropout))
        {
            return;
        }

        if (hit is { Shape.Penetration: > 0 and var depth })
        {
            range -= depth * Math.Log(1 - random.NextDouble());
        }

        sweep.Record(direction * (range + random.Gaussian(RangeNoise)), hit?.Id ?? SimulatedScan.FromGround);
    }
}
