using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Priority;

namespace ExtentTracker.Core.Tests.Priority;

/// <summary>An ego that drives along x among objects whose estimates are exact, and a scheduler that watches them.</summary>
internal sealed class Street(TrackerOptions options = null)
{
    public const double Period = 0.1;

    private readonly List<Attention> _tracks = [];
    private Scheduler _scheduler;

    public TrackerOptions Options { get; set; } = options ?? new();

    public Twist EgoTwist { get; init; }

    public double Time { get; private set; }

    public double Cost => _scheduler.Cost;

    public Attention AddCar(double x, double y, double vx = 0, double vy = 0) => Add(x, y, vx, vy, new(4.4, 1.8, 1.5), isVehicle: true);

    public Attention AddWalker(double x, double y, double vx = 0, double vy = 0) => Add(x, y, vx, vy, new(0.5, 0.5, 1.7), isVehicle: false);

    public static void Place(Attention track, double x, double y) => track.Estimate = track.Estimate with { Centre = new(x, y, 0) };

    public void Step(int scans = 1)
    {
        _scheduler ??= new(Options, ["unknown", "car", "pedestrian"]);
        for (var scan = 0; scan < scans; scan++)
        {
            Time += Period;
            foreach (var track in _tracks)
            {
                track.Estimate = track.Estimate with { Centre = track.Estimate.Centre + track.Estimate.Velocity * Period };
            }

            var ego = Pose.Identity with { Position = EgoTwist.Linear * Time };
            _scheduler.Update(CollectionsMarshal.AsSpan(_tracks), Time, ego, EgoTwist, Options);
        }
    }

    private Attention Add(double x, double y, double vx, double vy, Vec3 size, bool isVehicle)
    {
        var estimate = new Estimate
        {
            Centre = new(x, y, 0),
            Orientation = Quat.FromYaw(Math.Atan2(vy, vx)),
            Size = size,
            Velocity = new(vx, vy, 0),
            PositionCovariance = Sym2.Isotropic(0.04),
            VelocityCovariance = Sym2.Isotropic(0.1),
            YawVariance = 0.01,
            YawRateVariance = 0.01,
            SizeVariance = default,
        };
        _tracks.Add(new() { Estimate = estimate, IsVehicle = isVehicle, IsStill = vx == 0 && vy == 0 });
        return _tracks[^1];
    }
}
