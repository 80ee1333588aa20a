using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Demo;

public sealed class DemoTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_demo_tracks_the_street_and_a_replay_of_its_bag_scores_the_same()
    {
        File.WriteAllText(_folder["demo-report.html"], "mine");
        using var demo = new Launched("env", ["-C", _folder.Root, "dotnet", Launched.Tracker, "demo", "--out", "street", "--truth", "truth.jsonl"]);
        var outcome = demo.Finish().Succeeded();
        Launched.Run("replay", _folder["street"], "--tracks", _folder["tracks.jsonl"]).Succeeded();
        var replayed = JsonElement.Parse(Launched.Run("evaluate", _folder["truth.jsonl"], _folder["tracks.jsonl"], "--json").Succeeded().Output);

        Assert.DoesNotContain("warning", outcome.Errors);
        Assert.Contains("120 of 120 lidar scans", outcome.Output);
        Assert.InRange(Figure(outcome, "recall"), 0.9, 1);
        Assert.InRange(Figure(outcome, "mover_mota"), 0.8, 1);
        Assert.All(["recall", "mover_mota", "centre_rmse", "box_iou"], name => Assert.Equal(replayed.GetProperty(name).GetDouble(), Figure(outcome, name), 0.002));
        Assert.Equal("mine", File.ReadAllText(_folder["demo-report.html"]));
        Assert.EndsWith("</html>\n", File.ReadAllText(_folder["demo-report-2.html"]));
    }

    [Fact]
    public void The_live_demo_gets_its_objects_back_through_dds()
    {
        var outcome = Launched.Run("demo", "--live", "--report", _folder["live.html"]).Succeeded();

        // A busy machine drops scans, which count as misses; so this asks for right tracks, and not for all of them.
        Assert.Contains("Cyclone", outcome.Errors, StringComparison.OrdinalIgnoreCase);
        Assert.InRange(Figure(outcome, "recall"), 0.3, 1);
        Assert.InRange(Figure(outcome, "box_iou"), 0.6, 1);
    }

    [Fact]
    public void A_named_report_that_exists_is_refused_before_any_work()
    {
        File.WriteAllText(_folder["r.html"], "mine");

        var outcome = Launched.Run("demo", "--report", _folder["r.html"]);

        Assert.Equal((1, "", "mine"), (outcome.ExitCode, outcome.Output, File.ReadAllText(_folder["r.html"])));
    }

    private static double Figure(Outcome outcome, string name) =>
        double.Parse(Regex.Match(outcome.Output, $@"\b{name} +(\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
}
