using ExtentTracker.Core;
using ExtentTracker.Core.Models;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class ForcedModelTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void Every_model_finds_the_van_and_the_cyclist_with_a_velocity_error_under_one_metre_a_second()
    {
        var drive = new RecordedDrive("city-turns");
        using var folder = new ScratchFolder();
        drive.Track(
            ModelKind.All.Select(kind => (folder[kind.Name], new TrackerOptions { Model = kind.Name }, (Func<Scan, Scan>)(scan => scan))),
            tracker => Assert.All(tracker.Objects, tracked => Assert.Equal(tracker.Options.Model, tracked.Model)));

        var truth = TracksReader.Read(drive.Truth, Assert.Fail);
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
}
