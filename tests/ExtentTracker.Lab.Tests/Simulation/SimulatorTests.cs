using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Simulation;

public class SimulatorTests
{
    private static readonly Lidar Exact = Lidar.Spinning(16, 360) with { RangeNoise = 0 };

    [Fact]
    public void A_seed_fixes_the_scans()
    {
        static float[] Cloud(int seed) => [.. Simulator.Run(Street.Build(Lidar.Spinning(8, 90), Radar.Forward()), 0.2, seed).SelectMany(s => s.Scan.Points.X.ToArray())];

        Assert.Equal(Cloud(1), Cloud(1));
        Assert.NotEqual(Cloud(1), Cloud(2));
    }

    [Fact]
    public void Each_return_lies_on_its_source_at_its_own_time()
    {
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0.3, 10, 0.3), Ground = Ground.Sloped(0.05, -0.02, 7), Sensors = [Exact] };
        var car = scene.Add(Shapes.Car(), Trajectory.Moving(12, -3, 1, 15));
        var scan = Simulator.Run(scene, 0.1).Single();

        Assert.InRange(scan.TruthOf(car).Points, 30, 500);
        Assert.All(scan.ReturnsOf(car), i =>
        {
            var inward = (scan.PositionOf(i) - scan.Scan.SensorPose.Position).Unit;
            var toCar = scene.PoseOf(car, scan.Scan.Points.Time[i]).Inverse;
            Assert.False(car.Shape.Contains(toCar.Apply(scan.PositionOf(i) - inward * 0.1)));
            Assert.Contains(Enumerable.Range(0, 27), k => car.Shape.Contains(toCar.Apply(scan.PositionOf(i)) + new Vec3(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1) * 0.005));
        });
        Assert.All(Enumerable.Range(0, scan.Sources.Count).Where(i => scan.Sources[i] == SimulatedScan.FromGround).Select(scan.PositionOf),
            point => Assert.Equal(scene.Ground.Height(point.Xy), point.Z, 0.001));
    }

    [Fact]
    public void A_wall_hides_what_is_behind_it()
    {
        var scene = new Scene { Sensors = [Exact] };
        scene.Add(Shapes.Wall(10), Trajectory.Still(8, 0, Math.PI / 2));
        var hidden = scene.Add(Shapes.Car(), Trajectory.Still(15, 0));
        var open = scene.Add(Shapes.Car(), Trajectory.Still(-15, 0));
        var scan = Simulator.Run(scene, 0.1).Single();

        Assert.Equal(0, scan.TruthOf(hidden).Points);
        Assert.True(scan.TruthOf(open).Points > 10);
    }

    [Fact]
    public void Kerbs_and_ramps_raise_the_ground()
    {
        var ground = Ground.Sloped(0.1, 0).WithKerb(new(0, 3), new(10, 5)).WithRamp(new(0, 5), new(10, 15), 0.15, new(0, 0.2));

        Assert.Equal(0.5, ground.Height(new(5, 0)), 1e-6);
        Assert.Equal(0.65, ground.Height(new(5, 4)), 1e-6);
        Assert.Equal(1.65, ground.Height(new(5, 10)), 1e-6);
    }

    [Fact]
    public void A_planar_lidar_sees_no_ground_and_a_rosette_never_repeats()
    {
        var scene = new Scene { Sensors = [Lidar.Planar(360), Lidar.NonRepeating(2000) with { RangeNoise = 0 }] };
        var wall = scene.Add(Shapes.Wall(10), Trajectory.Still(8, 0, Math.PI / 2));
        var scans = Simulator.Run(scene, 0.2).ToList();

        Assert.Equal(SensorKind.PlanarLidar, scans[0].Scan.Kind);
        Assert.Equal([wall.Id], scans[0].Sources.Distinct());
        Assert.True(scans[1].Scan.Points.Y.ToArray().Intersect(scans[3].Scan.Points.Y.ToArray()).Count() < 5);
    }

    [Fact]
    public void Doppler_is_relative_to_the_sensor_and_positive_when_receding()
    {
        var scene = new Scene { Ego = Trajectory.Moving(0, 0, 0, 10), Sensors = [Radar.Forward()] };
        var car = scene.Add(Shapes.Car(), Trajectory.Moving(30, 0, 0, 14));
        var returns = Simulator.Run(scene, 3).SelectMany(s => s.Sources.Zip(s.Scan.Points.RangeRate.ToArray())).ToLookup(r => r.First, r => r.Second);

        Assert.InRange(returns[car.Id].Count(rate => Math.Abs(rate - 4) < 0.4) / (double)returns[car.Id].Count(), 0.85, 0.98);
        Assert.All(returns[SimulatedScan.FromGround], rate => Assert.InRange(rate, -10.5, -4));
        Assert.Contains(returns[SimulatedScan.FromNothing], rate => Math.Abs(rate - 8) < 0.3);
    }

    [Fact]
    public void A_trajectory_moves_at_its_stated_speed_and_heading()
    {
        var trajectory = Trajectory.Moving(1, 2, 0.5, 4).From(1, acceleration: 2, yawRate: 0.4).From(3, acceleration: -1);
        foreach (var time in new[] { 0.5, 1, 2, 3, 4 })
        {
            var state = trajectory.At(time);
            var slope = (trajectory.At(time + 1e-5).Position - trajectory.At(time - 1e-5).Position) / 2e-5;
            Assert.True((slope - Vec2.FromAngle(state.Yaw) * state.Speed).Length < 1e-3);
        }

        Assert.Equal(7, trajectory.At(4).Speed, 1e-9);
    }

    [Fact]
    public void Road_users_span_their_boxes_without_filling_them()
    {
        Shape[] shapes = [Shapes.Car(), Shapes.SmallCar(), Shapes.Van(), Shapes.Bus(), Shapes.Lorry(), Shapes.ArticulatedLorry(), Shapes.Cyclist(), Shapes.Walker(), Shapes.Bush()];
        Assert.All(shapes, shape =>
        {
            var side = shape.SideProfile();
            var area = side.Select((point, i) => point.Cross(side[(i + 1) % side.Length])).Sum() / 2;
            Assert.Equal(shape.Size.X, side.Max(p => p.X) - side.Min(p => p.X), 0.001);
            Assert.Equal(shape.Size.Z, side.Max(p => p.Y) - side.Min(p => p.Y), 0.001);
            Assert.Equal(shape.Size.Y / 2, shape.Footprint().Max(p => p.Y), 0.001);
            Assert.InRange(area / (shape.Size.X * shape.Size.Z), 0.3, 0.92);
            Assert.True(shape.Contains(shape.SampleSurface(new Random(1))));
        });
    }
}
