using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.Simulation.Trajectory;

namespace ExtentTracker.Lab.Tests.Scenes;

public class StreetSideClassTests
{
    private static readonly Lidar Dense = Lidar.Spinning(64, 500, -18, 14) with { FieldOfView = 2 };

    [Theory]
    [InlineData(6, 4.5)]
    [InlineData(3, 6)]
    [InlineData(8, 5)]
    public void A_row_of_parked_scooters_is_no_car_though_it_has_the_size_of_one(double x, double y)
    {
        var (scene, random) = (new Scene { Sensors = [Dense with { FieldOfView = 2.6 }] }, new Random(1));
        for (var place = 0; place < 5; place++)
        {
            scene.Add(new RoadUsers(random).Scooter(isRidden: false), Still(x + 0.8 * place, y, Math.PI / 2));
        }

        var car = scene.Add(Shapes.SmallCar(3.9, 1.75, 1.4), Still(x + 1.6, -y));

        var frames = Frame.Track(scene, 1.5).From();

        Assert.All(frames, frame => Assert.Equal(frame.Only(car), Assert.Single(frame.Objects, o => o.Class == "car")));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void A_parked_car_keeps_its_box_when_the_shrub_that_it_touches_comes_into_view(int scansAlone)
    {
        var scene = new Scene { Sensors = [Dense] };
        var car = scene.Add(Shapes.Car(), Still(12, 5));
        var shrub = scene.Add(Shapes.Bush(3, 2, 2.8), Still(15.8, 4.6));

        var frames = Frame.Track(Simulator.Run(scene, 1.6).Changed((scan, point, source) => source == shrub.Id && scan.Time < 0.1 * scansAlone - 0.05 ? null : point)).From();

        Assert.All(frames, frame => Assert.Contains(frame.On(car), o => o.Id == 1 && (o.Centre.Xy - new Vec2(12, 5)).Length < 0.5 && o.Size is { X: < 5, Z: < 2 }));
    }
}
