using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Core.Models;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests;

public sealed class ForcedModelTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void Every_model_finds_the_van_and_the_cyclist_with_a_velocity_error_under_one_metre_a_second()
    {
        var drive = TestData.Find("recordings", "city-turns");
        using var folder = new ScratchFolder();
        TrackWithEveryModel(drive, folder);

        var truth = TracksReader.Read(Path.Combine(drive, "truth.jsonl"), Assert.Fail);
        Assert.All(ModelKind.All, kind =>
        {
            var frames = MatchedFrame.Of(truth, TracksReader.Read(folder[kind.Name], Assert.Fail), new ScoringRules());
            foreach (var (id, name) in new[] { (0, "van"), (1, "cyclist") })
            {
                var matches = frames.SelectMany(frame => frame.Matches).Where(match => match.Label.Id == id).ToList();
                var found = (double)matches.Count / frames.Count(frame => frame.Labels.Any(label => label.Id == id));
                var error = Math.Sqrt(matches.Average(match => match.VelocityError * match.VelocityError));
                output.WriteLine($"{kind}: the {name} in {found:P0} of its scans, velocity RMSE {error:F2} m/s");

                Assert.InRange(found, 0.9, 1);
                Assert.InRange(error, 0, 1);
            }
        });
    }

    [Fact]
    public void The_priority_paper_preset_is_the_set_up_of_the_experiment()
    {
        var parameters = new ParameterSet();
        parameters.Override("preset:=priority_paper");
        var (preset, paper) = (parameters.Options.Tracker, PriorityExperiment.PaperSetUp);

        Assert.Equal(paper.Priority, preset.Priority with { InterestClasses = paper.Priority.InterestClasses });
        Assert.Equal(paper.RandomMatrix, preset.RandomMatrix);
    }

    // The bag is decoded once, and each scan goes to one tracker for each model.
    private static void TrackWithEveryModel(string drive, ScratchFolder folder)
    {
        using var bag = Bag.Open(drive, Assert.Fail, default);
        var parameters = new ParameterSet();
        var replay = new BagReplay(bag, new ReplayPlan(bag, parameters), parameters, NullLogger.Instance);
        var runs = ModelKind.All
            .Select(kind => (Kind: kind, Tracker: new Tracker(parameters.Options.Tracker with { Model = kind.Name }), Tracks: new TracksWriter(File.Create(folder[kind.Name]))))
            .ToList();
        replay.Pipeline.ScanProcessed += (in scan) =>
        {
            foreach (var (kind, tracker, tracks) in runs)
            {
                tracker.Update(scan.Scan);
                Assert.All(tracker.Objects, tracked => Assert.Equal(kind.Name, tracked.Model));
                tracks.Write(scan.Stamp, scan.FrameId, tracker.Objects);
            }
        };
        replay.Run(_ => { }, default);
        runs.ForEach(run => run.Tracks.Dispose());
    }
}
