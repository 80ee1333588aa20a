using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class CovarianceTests(ITestOutputHelper output)
{
    [Fact]
    public void Between_90_and_99_percent_of_errors_fall_inside_the_published_95_percent_bound()
    {
        var scene = Street.Build(Lidar.Spinning(), Radar.Forward());
        var pairs = (
            from frame in Frame.Track(scene, Street.Seconds)
            from actor in scene.Actors
            let truth = frame.Simulated.TruthOf(actor)
            where actor.Shape.Class != "unknown" && truth.Points >= 10
            from seen in frame.On(actor).OrderBy(o => (o.Centre - truth.Pose.Position).Length).Take(1)
            select (Seen: seen, Truth: truth)).ToList();

        // A standing object's velocity is exactly right, so only movers can show whether that covariance is honest.
        var movers = pairs.Where(pair => pair.Truth.Velocity.Length > 0).ToList();
        Assert.True(movers.Count > 300, $"Only {movers.Count} samples");
        var position = pairs.Average(pair => Inside((pair.Seen.Centre - pair.Truth.Pose.Position).Xy, pair.Seen.PositionCovariance));
        var velocity = movers.Average(pair => Inside(pair.Seen.Velocity - pair.Truth.Velocity.Xy, pair.Seen.VelocityCovariance));

        output.WriteLine($"Inside the bound: {position:P1} of {pairs.Count} positions, {velocity:P1} of {movers.Count} velocities");
        Assert.InRange(position, 0.90, 0.99);
        Assert.InRange(velocity, 0.90, 0.99);
    }

    [Fact]
    public void A_flank_that_slides_past_a_gap_is_not_published_as_surely_standing()
    {
        var scene = new Scene();
        scene.Add(Shapes.Wall(20, 5), Still(-12.5, 6));
        scene.Add(Shapes.Wall(20, 5), Still(12.5, 6));
        var bus = scene.Add(Shapes.Bus(), Moving(-1, 9, 0, 1.2));

        var flanks = Frame.Track(scene, 1.6).From(0.8).ConvertAll(frame => frame.Only(bus, margin: 1));

        Assert.All(flanks, flank => Assert.Equal(1, Inside(flank.Velocity - new Vec2(1.2, 0), flank.VelocityCovariance)));
        Assert.All(flanks, flank => Assert.InRange(flank.VelocityCovariance.Yy, 0, flank.VelocityCovariance.Xx / 2));
    }

    [Fact]
    public void A_parked_car_in_full_view_is_published_as_surely_standing()
    {
        var scene = new Scene();
        var car = scene.Add(Shapes.Car(), Still(10, 5));

        Assert.All(Frame.Track(scene, 2).From(1), frame => Assert.Equal(0, Inside(new(0.6, 0), frame.Only(car).VelocityCovariance)));
    }

    private static double Inside(Vec2 error, Sym2 covariance) => covariance.Inverse.Along(error) <= ChiSquared.InvCDF(2, 0.95) ? 1 : 0;
}
