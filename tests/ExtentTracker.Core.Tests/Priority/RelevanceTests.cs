using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Priority;

public sealed class RelevanceTests
{
    private static readonly Twist Cruising = new(new(10, 0, 0), default);

    [Fact]
    public void Range_sets_the_mode_and_the_mode_sets_the_model()
    {
        var models = new PriorityOptions { ActionVehicleModel = "rectangle", ActionOtherModel = "random_matrix", PersonalVehicleModel = "bspline", PersonalOtherModel = "gp3d" };
        var street = new Street(new() { Priority = models });
        Attention[] tracks = [street.AddCar(80, 9), street.AddCar(20, 9), street.AddWalker(20, -9), street.AddCar(0, 4), street.AddWalker(0, -4)];
        street.Step();

        Assert.Equal([TrackMode.Vista, TrackMode.Action, TrackMode.Action, TrackMode.Personal, TrackMode.Personal], tracks.Select(track => track.Mode));
        Assert.Equal(["vista", "rectangle", "random_matrix", "bspline", "gp3d"], tracks.Select(track => track.Model.Name));
        Assert.True(tracks[0].Relevance < tracks[1].Relevance && tracks[1].Relevance < tracks[3].Relevance);
    }

    [Fact]
    public void A_car_closing_at_60_metres_a_second_is_promoted_from_vista_before_it_is_a_second_away()
    {
        var street = new Street();
        var car = street.AddCar(200, 0, vx: -60);
        street.Step();
        Assert.Equal(TrackMode.Vista, car.Mode);

        street.Step(15);
        Assert.InRange(car.Estimate.Centre.X, 100, 110);
        Assert.Equal((TrackMode.Personal, true, 1), (car.Mode, car.IsAtRisk, car.Relevance));
    }

    [Fact]
    public void A_fast_crosser_cannot_slip_between_two_instants_of_the_horizon()
    {
        for (var y = 10.0; y < 115; y += 1.3)
        {
            var street = new Street();
            var crosser = street.AddWalker(0.5, y, vy: -60);
            street.Step();
            Assert.True(crosser.IsAtRisk, $"from {y} m");
        }
    }

    [Fact]
    public void Traffic_that_the_ego_merely_passes_is_close_but_never_at_risk()
    {
        var street = new Street { EgoTwist = Cruising };
        Attention[] passed = [street.AddCar(30, -2.4), street.AddCar(90, 3.5, vx: -15)];
        var modes = new HashSet<(Attention, TrackMode)>();
        for (var scan = 0; scan < 60; scan++)
        {
            street.Step();
            Assert.DoesNotContain(passed, car => car.IsAtRisk);
            modes.UnionWith(passed.Select(car => (car, car.Mode)));
        }

        Assert.All(passed, car => Assert.Contains((car, TrackMode.Personal), modes));
    }

    [Fact]
    public void Risk_follows_the_egos_width_and_its_turn()
    {
        static bool IsAtRisk(double width, double yawRate, double y)
        {
            var street = new Street(new() { Ego = new() { Width = width } }) { EgoTwist = Cruising with { Angular = new(0, 0, yawRate) } };
            var car = street.AddCar(18, y);
            street.Step();
            return car.IsAtRisk;
        }

        Assert.Equal([true, false, true], [IsAtRisk(2.2, 0, 0), IsAtRisk(2.2, 0, 2.6), IsAtRisk(3.6, 0, 2.6)]);
        Assert.Equal([false, true, false], [IsAtRisk(2.2, 0, 6), IsAtRisk(2.2, 0.4, 6), IsAtRisk(2.2, -0.4, 6)]);
    }

    [Fact]
    public void A_new_track_is_not_at_risk_merely_because_its_velocity_is_unknown()
    {
        var street = new Street();
        var car = street.AddCar(15, 12, vx: 0.1);
        car.Estimate = car.Estimate with { VelocityCovariance = Sym2.Isotropic(100) };
        street.Step();

        Assert.False(car.IsAtRisk);
    }

    [Fact]
    public void A_wall_around_free_road_is_judged_by_its_outline_and_runs_the_cheapest_model()
    {
        var street = new Street { EgoTwist = Cruising };
        var wall = street.AddWalker(15, 0);
        (wall.Estimate, wall.IsStructure) = (wall.Estimate with { Size = new(50, 20, 2) }, true);
        wall.Outline = [new(-10, 9), new(39, 9), new(39, -10), new(40, -10), new(40, 10), new(-10, 10)];
        street.Step();
        Assert.Equal((TrackMode.Action, false), (wall.Mode, wall.IsAtRisk));

        street.Step(18);
        Assert.Equal((TrackMode.Personal, true, "vista"), (wall.Mode, wall.IsAtRisk, wall.Model.Name));
    }

    [Theory]
    [InlineData(40.5)]
    [InlineData(10)]
    public void Jitter_across_a_boundary_does_not_make_the_mode_chatter(double boundary)
    {
        var (street, random) = (new Street(), new Random(1));
        var car = street.AddCar(boundary, 0);
        var modes = new List<TrackMode>();
        for (var scan = 0; scan < 200; scan++)
        {
            Street.Place(car, boundary + (scan % 3 - 1) * (0.1 + 0.3 * random.NextDouble()), 0);
            street.Step();
            modes.Add(car.Mode);
        }

        Assert.InRange(modes.Zip(modes.Skip(1)).Count(pair => pair.First != pair.Second), 0, 1);
    }

    [Fact]
    public void Repeated_surprises_are_erratic_and_a_single_one_is_not()
    {
        var street = new Street();
        var car = street.AddCar(20, 15, vx: 0.5);
        TrackMode After(params double[] innovations)
        {
            foreach (var innovation in innovations)
            {
                car.SetInnovation(innovation);
                street.Step();
            }

            return car.Mode;
        }

        Assert.Equal(TrackMode.Action, After(1, 1, 500));
        Assert.Equal(TrackMode.Personal, After(1, 8, 8));
        Assert.Equal(TrackMode.Action, After([.. Enumerable.Repeat(1.0, 12)]));
    }

    [Fact]
    public void A_class_of_interest_is_personal_at_any_range_until_it_is_clearly_something_else()
    {
        var street = new Street(new() { Priority = new() { InterestClasses = ["Pedestrian"] } });
        var walker = street.AddWalker(70, 0);
        TrackMode With(double probability)
        {
            walker.ClassProbabilities = [1 - probability, 0, probability];
            street.Step(10);
            return walker.Mode;
        }

        Assert.Equal([TrackMode.Vista, TrackMode.Personal, TrackMode.Personal, TrackMode.Vista], [With(0.5), With(0.7), With(0.5), With(0.3)]);
    }

    [Fact]
    public void An_unknown_class_of_interest_is_refused_by_name()
    {
        var error = Assert.Throws<InputException>(() => new Scheduler(new() { Priority = new() { InterestClasses = ["moose"] } }, ["car"]));
        Assert.Contains("priority.interest_classes names 'moose'", error.Message);
    }

    [Fact]
    public void Models_change_live_and_a_forced_one_runs_on_every_track()
    {
        var models = new PriorityOptions { ActionVehicleModel = "rectangle", ActionOtherModel = "random_matrix", PersonalVehicleModel = "bspline", PersonalOtherModel = "gp3d" };
        var street = new Street(new() { Priority = models });
        Attention[] tracks = [street.AddCar(80, 9), street.AddCar(20, 9), street.AddWalker(0, 3)];
        tracks[2].IsStructure = true;
        street.Step();

        street.Options = new() { Priority = new() { ActionVehicleModel = "point_cloud" } };
        street.Step();
        Assert.Equal(["vista", "point_cloud", "vista"], tracks.Select(track => track.Model.Name));

        street.Options = new() { Model = "Rectangle_RBPF", Priority = new() { Budget = 0.001 } };
        street.Step();
        Assert.All(tracks, track => Assert.Equal("rectangle_rbpf", track.Model.Name));
    }

    [Fact]
    public void The_sector_belief_weighs_counts_by_the_transitions_of_table_three()
    {
        var (belief, options) = (default(SectorBelief), new PriorityOptions { FarRange = 30 });
        belief.Update([new(31, 0)], default, new(1, 0), options);
        Assert.Equal(1, belief.FarProbability);

        // One return that stayed, two in the sector next to it, and one across a corner: 0.2, 2 x 0.1 and 0.01.
        belief.Update([new(31, 0), new(29, 0), new(29, 1), new(0, 29)], default, new(1, 0), options);
        Assert.Equal(0.2 / 0.41, belief.FarProbability, 12);

        // No transition leads from these sectors to the one far behind but a corner's, and the belief follows it.
        belief.Update([new(-50, 0)], default, new(1, 0), options);
        Assert.Equal(1, belief.FarProbability, 12);
    }

    [Fact]
    public void A_long_object_is_near_when_most_of_its_returns_are()
    {
        var street = new Street();
        var lorry = street.AddCar(45, 10);
        lorry.SetPoints([.. Enumerable.Range(0, 40).Select(i => new SurfacePoint(new(36 + 0.07 * i, 10, 1)))]);
        street.Step();

        Assert.Equal(TrackMode.Action, lorry.Mode);
    }
}
