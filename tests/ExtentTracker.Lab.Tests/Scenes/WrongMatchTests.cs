namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>A track's first matches give it its velocity, and some are wrong.</summary>
public class WrongMatchTests
{
    [Theory]
    [InlineData(30271, 5)]
    [InlineData(30252, 1)]
    public void A_car_whose_first_velocity_was_wrong_gets_the_right_one_and_does_not_overshoot(int seed, long id)
    {
        var (frames, car) = Frame.TrackActor(seed, id, seconds: 2.4);

        frames.From(1.7).AssertFollow(car, speedError: 2, margin: 1);
    }

    [Fact]
    public void A_parked_car_whose_first_views_seem_to_move_does_not_swing_to_and_fro()
    {
        var (frames, car) = Frame.TrackActor(30367, 87, seconds: 1.8);

        Assert.All(frames.From(0.6), frame => Assert.Contains(frame.On(car), o => o is { Class: "car", Speed: 0 }));
    }

    [Fact]
    public void One_wrong_jump_does_not_make_the_space_that_a_walker_has_left_speak_for_standing()
    {
        var (frames, walker) = Frame.TrackActor(20116, 14, seconds: 2.2);

        Assert.All(frames.From(1.5), frame => Assert.Contains(frame.On(walker), o => o.Speed > 0));
    }

    [Fact]
    public void A_new_walker_does_not_swap_tracks_with_a_chair_beside_them()
    {
        var (frames, walker) = Frame.TrackActor(31524, 13, seconds: 1.2);

        frames.From().AssertFollow(walker, margin: 0.1);
    }

    [Fact]
    public void A_ring_on_a_roof_does_not_hold_back_a_car_that_creeps_under_a_mast()
    {
        var (frames, car) = Frame.TrackActor(30300, 9, seconds: 2);

        Assert.All(frames.From(), frame => Assert.Contains(frame.On(car), o => o.Speed > 0.5));
    }
}
