using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class TrackerTests
{
    private static readonly Lazy<List<SimulatedScan>> StreetScans = new(() => [.. Simulator.Run(Street.Build(Lidar.Spinning(), Radar.Forward()), 3)]);

    [Fact]
    public void Any_number_of_threads_gives_the_same_objects()
    {
        Tracker alone = new(new()), together = new(new() { Threads = 3 });
        foreach (var simulated in StreetScans.Value)
        {
            alone.Update(simulated.Scan);
            together.Update(simulated.Scan);
            Assert.Equal(alone.Objects.Select(o => (o.Id, o.Class, o.Model, o.Estimate)), together.Objects.Select(o => (o.Id, o.Class, o.Model, o.Estimate)));
        }

        Assert.InRange(alone.Objects.Count, 15, 200);
    }

    [Fact]
    public void A_diverged_filter_restarts_that_one_track_under_its_id()
    {
        var (tracker, scans) = (new Tracker(new()), StreetScans.Value.Where(s => s.Scan.Kind == SensorKind.Lidar).ToList());
        scans[..^1].ForEach(simulated => tracker.Update(simulated.Scan));
        var victim = tracker.Tracks.ToArray().First(track => track.Motion.IsMoving && track.Class.IsVehicle);
        var before = victim.Object.Velocity;
        victim.Body.Kinematics.State[Core.Motion.Kinematics.Vx] = double.NaN;

        tracker.Update(scans[^1].Scan);

        Assert.Equal(1, tracker.Restarts);
        Assert.InRange((Assert.Single(tracker.Objects, o => o.Id == victim.Id).Velocity - before).Length, 0, 1);
    }

    [Fact]
    public void Past_the_limit_on_tracks_the_nearest_objects_are_kept_and_the_rest_counted()
    {
        var scene = new Scene();
        foreach (var i in Enumerable.Range(0, 8))
        {
            var (x, y) = Vec2.FromAngle(0.7 * i) * (6 + 2 * i);
            scene.Add(Shapes.Pole(0.4, 2), Still(x, y), appears: i == 0 ? 0.3 : 0);
        }

        var tracker = new Tracker(new() { MaxTracks = 3 });
        Simulator.Run(scene, 1).ToList().ForEach(simulated => tracker.Update(simulated.Scan));

        Assert.Equal([6, 8, 10], tracker.Objects.Select(o => Math.Round(o.Pose.Position.Xy.Length)).Order());
        Assert.True(tracker.Overflows >= 5);
    }

    [Fact]
    public void A_scan_with_no_finite_time_is_refused_and_harms_nothing()
    {
        var (tracker, scans) = (new Tracker(new()), StreetScans.Value[..12]);
        scans[..^1].ForEach(simulated => tracker.Update(simulated.Scan));
        var ids = tracker.Objects.Select(o => o.Id).ToList();

        Assert.Throws<ArgumentException>(() => tracker.Update(scans[^1].Scan with { Time = double.NaN }));
        tracker.Update(scans[^1].Scan);

        Assert.Contains(tracker.Objects, o => o.Id == ids[0]);
    }

    [Fact]
    public void Walls_around_a_yard_are_published_as_still_unknown_outlines_that_leave_the_yard_free()
    {
        var scene = new Scene { Ego = Moving(-2, 0, 0, 2) };
        scene.Add(Shapes.Wall(24), Still(0, 6.15));
        scene.Add(Shapes.Wall(24), Still(0, -6.15));
        scene.Add(Shapes.Wall(12), Still(12.15, 0, Math.PI / 2));
        var tracker = new Tracker(new());
        Simulator.Run(scene, 2).ToList().ForEach(simulated => tracker.Update(simulated.Scan));

        var outlines = tracker.Objects.Select(o => o.Footprint.ToArray()).ToList();
        Assert.All(tracker.Objects, o => Assert.Equal(("unknown", true), (o.Class, o.IsStationary)));
        Assert.All(outlines, outline => Assert.True(Outlines.Crossing(outline) is null && Outlines.Area(outline) > 0));
        for (var x = -9.0; x < 11.5; x += 0.5)
        {
            Assert.All(new[] { -6.0, 6 }, y => Assert.InRange(Nearest(new(x, y)), -1, 0.3));
            Assert.All(new[] { -5.2, 0, 5.2 }, y => Assert.InRange(Nearest(new(x, y)), 0.01, 100));
        }

        double Nearest(Vec2 point) => outlines.Min(outline => Outlines.SignedDistance(outline, point));
    }

    [Fact]
    public void Random_clouds_poses_and_times_never_give_an_unsound_object()
    {
        var (random, tracker, points, published) = (new Random(1), new Tracker(new()), new PointBuffer(), 0);
        float[] odd = [0, float.NaN, float.PositiveInfinity, 1e30f, -1e-30f];
        for (var (scan, time) = (0, 0.0); scan < 600; scan++)
        {
            var layout = new Random(scan / 20);
            points.Clear();
            for (var blob = layout.Next(20); blob > 0; blob--)
            {
                var (centre, spread) = (layout.Direction() * layout.Between(0, 30), layout.Direction() * layout.Next(3));
                for (var i = random.Next(60); i > 0; i--)
                {
                    points.Add(Spoil(centre.X + spread.X * random.Gaussian(1)), Spoil(centre.Y + spread.Y * random.Gaussian(1)), Spoil(random.Between(-1, 1)), Spoil(random.Between(0, 0.1)), Spoil(random.Gaussian(3)));
                }
            }

            var pose = new Pose(random.Direction() * (scan % 50 == 0 ? 1e7 : 0.2), Quat.FromRotationVector(random.Direction() * (scan % 31 == 0 ? 3 : 0.01)));
            time += scan % 97 == 0 ? 1000 : random.Between(-0.02, 0.12);
            tracker.Update(new() { Time = time, Points = points, SensorPose = pose, EgoPose = pose, SensorTwist = new(random.Direction(), random.Direction() * 0.1), Kind = (SensorKind)(scan / 7 % 3), Sensor = scan % 2 });

            Assert.All(tracker.Objects, o => Assert.True(o.Estimate.IsSound && o.Footprint.ToArray().All(p => double.IsFinite(p.X + p.Y)) && Math.Abs(o.Probabilities.Sum() - 1) < 1e-6, $"{o.Estimate}"));
            Assert.Distinct(tracker.Objects.Select(o => o.Id));
            published += tracker.Objects.Count;
        }

        Assert.InRange(published, 1000, int.MaxValue);

        float Spoil(double value) => random.Next(200) == 0 ? odd[random.Next(odd.Length)] : (float)value;
    }
}
