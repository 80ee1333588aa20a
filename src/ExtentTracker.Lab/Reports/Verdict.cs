using ExtentTracker.Lab.Evaluation;
using static System.FormattableString;

namespace ExtentTracker.Lab.Reports;

/// <summary>How the run went, in plain words.</summary>
/// <param name="Level">"good", "doubtful" or "failed".</param>
/// <param name="Headline">The verdict itself.</param>
/// <param name="Reasons">Sentences.</param>
internal sealed record Verdict(string Level, string Headline, string[] Reasons)
{
    public static Verdict Of(RunFacts run, TruthCheck truth)
    {
        if (run.Scans == 0)
        {
            return new("failed", "Nothing was tracked.", [run.Warnings > 0 ? "The warnings say why." : "No scan arrived."]);
        }

        string[] doubts = [.. DoubtsOf(run, truth)];
        var found = $"{Counted(run.RoadUsers, "road user")} in {Counted(run.Scans, "scan")}, of which {run.Movers} moved.";
        string[] reasons = [found, .. Agreement(truth.Scores), .. doubts];
        return doubts.Length > 0 ? new("doubtful", "Tracked, but check the result.", reasons) : new("good", "Tracked with no warnings.", reasons);
    }

    private static IEnumerable<string> DoubtsOf(RunFacts run, TruthCheck truth)
    {
        if (!run.IsComplete)
        {
            yield return "The run was interrupted.";
        }

        if (run.Warnings > 0)
        {
            yield return $"It gave {Counted(run.Warnings, "warning")}.";
        }

        var period = 1000 * run.Seconds / Math.Max(run.Scans - 1, 1);
        if (period > 0 && run.Latency > period)
        {
            yield return Invariant($"A scan took {run.Latency:0} ms and one came every {period:0} ms, so a live node would skip some.");
        }

        if (truth is { HasLabels: true, Scans: 0 })
        {
            yield return "No line of the truth file has the stamp of a scan. Both must come from the same bag.";
        }
        else if (truth.Frame is { } frame && frame != run.Frame.TrimStart('/'))
        {
            yield return $"The labels are in the frame '{PageJson.Clip(frame)}' and the tracks in '{PageJson.Clip(run.Frame)}', so the scores mean nothing unless those are one.";
        }
    }

    private static IEnumerable<string> Agreement(IReadOnlyList<Figure> scores) =>
        from figure in scores
        where figure is { Name: "recall", Value: not null }
        select Invariant($"{100 * figure.Value:0.0} % of the labels have a track.");

    private static string Counted(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}

/// <summary>What a verdict rests on. The latency is the median, ms.</summary>
internal sealed record RunFacts(long Scans, double Seconds, string Frame, long RoadUsers, long Movers, int Warnings, double Latency, bool IsComplete);
