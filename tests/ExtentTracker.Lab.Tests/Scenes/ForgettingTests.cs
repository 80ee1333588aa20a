using ExtentTracker.Core;
using ExtentTracker.Lab.RandomScenes;

namespace ExtentTracker.Lab.Tests.Scenes;

/// <summary>Tracks, models and maps are reused, and must carry nothing over from one object or scene to the next.</summary>
public class ForgettingTests
{
    [Fact]
    public void After_other_scenes_a_renewed_tracker_tracks_exactly_as_a_new_one()
    {
        var used = new Tracker(new());
        for (var seed = 1021; seed <= 1033; seed++)
        {
            var fresh = new Tracker(new());
            used.Renew();
            foreach (var (scan, _) in RandomScene.Of(seed).Play())
            {
                used.Update(scan);
                fresh.Update(scan);
                Assert.Equal(fresh.Objects.Select(o => (seed, o.Id, o.Estimate)), used.Objects.Select(o => (seed, o.Id, o.Estimate)));
            }

            Assert.NotEmpty(fresh.Objects);
        }
    }
}
