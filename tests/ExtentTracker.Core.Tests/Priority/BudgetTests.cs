using ExtentTracker.Core.Priority;

namespace ExtentTracker.Core.Tests.Priority;

public sealed class BudgetTests
{
    [Fact]
    public void The_budget_holds_among_1000_objects_by_demoting_the_least_relevant_first()
    {
        var (street, tracks) = Crowd(new());
        street.Step();

        Assert.InRange(street.Cost, 0.8 * 1000 * street.Options.Priority.Budget, 1000 * street.Options.Priority.Budget);
        Assert.Equal(tracks.Sum(track => track.Model.WholeCost), street.Cost, 6);
        var demoted = tracks.Where(track => track.Mode < track.Wanted).ToList();
        Assert.NotEmpty(demoted);
        Assert.All(demoted, loser => Assert.DoesNotContain(tracks, other => !other.IsAtRisk && other.Relevance < loser.Relevance && other.Mode > loser.Mode));
    }

    [Fact]
    public void An_object_at_risk_of_collision_is_never_demoted()
    {
        var (street, tracks) = Crowd(new() { Budget = 0.001 });
        var threat = street.AddCar(60, 0, vx: -30);
        street.Step(3);

        Assert.Equal((TrackMode.Personal, street.Options.Priority.PersonalVehicleModel), (threat.Mode, threat.Model.Name));
        Assert.All(tracks.Where(track => !track.IsAtRisk), track => Assert.Equal("vista", track.Model.Name));
    }

    [Fact]
    public void Noise_in_relevance_does_not_make_the_budget_chatter()
    {
        var (street, tracks) = Crowd(new());
        var (places, random) = (tracks.Select(track => track.Estimate.Centre).ToList(), new Random(2));
        var changes = new int[tracks.Count];
        for (var scan = 0; scan < 100; scan++)
        {
            var before = tracks.Select(track => track.Mode).ToList();
            foreach (var (track, place) in tracks.Zip(places))
            {
                Street.Place(track, place.X + 0.2 * (random.NextDouble() - 0.5), place.Y + 0.2 * (random.NextDouble() - 0.5));
            }

            street.Step();
            Assert.InRange(street.Cost, 0, 1000 * street.Options.Priority.Budget);
            for (var i = 0; i < tracks.Count; i++)
            {
                changes[i] += scan > 0 && tracks[i].Mode != before[i] ? 1 : 0;
            }
        }

        Assert.InRange(changes.Max(), 0, 2);
    }

    [Fact]
    public void Demoted_objects_rise_again_when_there_is_room()
    {
        var (street, tracks) = Crowd(new());
        street.Step();
        street.Options = new() { Priority = new() { Budget = 1000 } };
        street.Step(10);

        Assert.All(tracks, track => Assert.Equal(track.Wanted, track.Mode));
    }

    [Fact]
    public void Scheduling_allocates_nothing_once_warm()
    {
        var (street, _) = Crowd(new());
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            street.Step();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 4).Min(_ => Allocated()));
    }

    // Walkers and cars all round the ego, thickest near it.
    private static (Street Street, List<Attention> Tracks) Crowd(PriorityOptions options)
    {
        var (street, random) = (new Street(new() { Priority = options }), new Random(1));
        var places = Enumerable.Range(0, 1000).Select(i => Geometry.Vec2.FromAngle(Math.Tau * random.NextDouble()) * (6 + 70 * Math.Pow(i / 1000.0, 1.5)));
        return (street, [.. places.Select((place, i) => i % 2 == 0 ? street.AddCar(place.X, place.Y) : street.AddWalker(place.X, place.Y))]);
    }
}
