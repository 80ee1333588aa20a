using System.Collections.Concurrent;
using System.Diagnostics;
using ExtentTracker.Bags;
using ExtentTracker.Bags.PointFiles;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Reports;
using ExtentTracker.Ros.Health;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Cli.Replay;

/// <summary>One run of the replay command. Earlier outputs stay as they are until a scan has been tracked.</summary>
internal sealed class ReplaySession(ReplayRequest request)
{
    private readonly ILogger _log = ConsoleLog.Logger;

    // Filled by the reading thread too.
    private readonly ConcurrentQueue<RaisedWarning> _damage = new();

    public int Run(CancellationToken cancel)
    {
        var started = Stopwatch.GetTimestamp();
        using var bag = Bag.Open(request.Bag, request.Rate, WarnOfDamage, cancel);
        CheckOutputs(bag);
        var plan = new ReplayPlan(bag, request.Parameters, request.Excerpt);
        plan.Choices.ForEach(choice => _log.LogInformation("{Choice}", choice));
        if (request.Rate != PointSeries.UsualRate && (bag.StampOrigin is null || bag.Source.Series.HasStamps))
        {
            _log.LogWarning("--rate is ignored: {Bag} has stamps of its own.", request.Bag);
        }

        var report = request.Report is null ? null : StartReport(plan);
        var replay = new BagReplay(bag, plan, request.Parameters, _log);

        using var live = request.Publish ? new LiveOutput(plan, request.Parameters.Options, request.Speed, replay.Pipeline.Warnings, cancel) : null;
        using var outputs = new OutputFiles();
        var isComplete = Track(replay, outputs, live, report, cancel);
        if (isComplete && replay.Statistics.Scans == 0)
        {
            var reason = replay.Pipeline.Warnings.Raised.Any(raised => !raised.Warning.IsNotice) || !_damage.IsEmpty ? "the warnings above say why" : "check the topic lists";
            throw new InputException($"{request.Bag}: no scan could be tracked; {reason}.");
        }

        Summarise(replay, Stopwatch.GetElapsedTime(started));
        return isComplete ? CommandLine.Done : throw new InputException(outputs.IsCommitted ? "Interrupted. The outputs are complete up to here." : "Interrupted before the first scan. Nothing is written.");
    }

    private static ShapeFiles OpenShapes(string folder, OutputFiles outputs)
    {
        outputs.OpenFolder(folder);
        return new(folder, outputs);
    }

    private ITracksWriter OpenTracks(string path, OutputFiles outputs) =>
        CsvTracksWriter.IsFor(path) ? new CsvTracksWriter(outputs.OpenFile(path), request.Smooth) : new TracksWriter(outputs.OpenFile(path), request.Smooth);

    private Report StartReport(ReplayPlan plan)
    {
        var title = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(request.Bag)));
        var report = new Report(title) { IsSmoothed = request.Smooth, Choices = plan.Choices, Horizon = request.Parameters.Options.Prediction.Horizon };
        if (request.Truth is not null)
        {
            TracksReader.Read(request.Truth, fault => _log.LogWarning("{Fault}", fault)).ForEach(report.Truth.Add);
        }

        return report;
    }

    private void CheckOutputs(Bag bag)
    {
        var tracker = request.Parameters.Options.Tracker;
        var guard = new OutputGuard(request.Overwrite, [.. bag.Source.Belongings, .. request.ParameterFiles, request.Truth, tracker.LinearSpline.Dictionary, tracker.Classification.Model]);
        guard.CheckFile(request.Tracks);
        guard.CheckFile(request.Stats);
        guard.CheckFile(request.Report);
        guard.CheckBag(request.Out);
        guard.CheckFolder(request.Shapes, ShapeFiles.IsOwn);
    }

    private bool Track(BagReplay replay, OutputFiles outputs, LiveOutput? live, Report? report, CancellationToken cancel)
    {
        // The bag comes first, because the files may be meant to lie in its folder.
        using var recording = request.Out is null ? null : outputs.OpenBag(request.Out);
        var shapes = request.Shapes is null ? null : OpenShapes(request.Shapes, outputs);
        using var tracks = request.Tracks is null ? null : OpenTracks(request.Tracks, outputs);
        using var stats = request.Stats is null ? null : new AppendOnlyFile(outputs.OpenFile(request.Stats));
        using var page = request.Report is null ? null : new AppendOnlyFile(outputs.OpenFile(request.Report));
        if (!outputs.ReplacesAnything)
        {
            // The stats and the report then also tell why no scan was tracked.
            outputs.Commit();
        }

        replay.Outputs.AddRange(new IReplayOutput?[] { live, recording is null ? null : new BagOutput(recording) }.OfType<IReplayOutput>());
        using var results = new ResultWriter(tracks, report, shapes, request.Smooth);
        replay.Pipeline.ScanProcessed += (in scan) =>
        {
            if (scan.IsPublished)
            {
                outputs.Commit();
            }

            results.Add(scan);
        };

        var isComplete = false;
        ProgressBar.Show("Replaying", replay.Messages, progress => isComplete = replay.Run(progress, cancel));
        if (!outputs.IsCommitted)
        {
            return isComplete;
        }

        results.Finish();
        List<RaisedWarning> warnings = [.. _damage, .. replay.Pipeline.Warnings.Raised];
        stats?.Append(replay.Statistics.ToJson(replay.Pipeline, warnings, isComplete));
        if (report is not null)
        {
            using var html = new MemoryStream();
            report.Write(html, replay.Pipeline, warnings, isComplete);
            page!.Append(html.ToArray());
        }

        return isComplete;
    }

    private void Summarise(BagReplay replay, TimeSpan elapsed)
    {
        var statistics = replay.Statistics;
        _log.LogInformation(
            "Tracked {Scans} scans in {Seconds:0.0} s: {Objects:0.0} objects a scan, {Latency:0.0} ms a scan at the median, {Dropped} dropped.",
            statistics.Scans,
            elapsed.TotalSeconds,
            statistics.ObjectsPerScan,
            statistics.MedianLatency,
            replay.Pipeline.Dropped);
        if (statistics.Census is { Objects: > 0 } census)
        {
            var classes = census.Classes.Select(entry => $"{entry.Objects} {entry.Class}{(entry.Movers > 0 ? $" ({entry.Movers} moved)" : "")}");
            _log.LogInformation("{Objects} objects in all, of which {Movers} moved: {Classes}.", census.Objects, census.Movers, string.Join(", ", classes));
        }

        if (request is { Tracks: null, Out: null, Stats: null, Report: null, Shapes: null, Publish: false })
        {
            _log.LogInformation("To see the objects add --report report.html, or --tracks tracks.jsonl.");
        }
    }

    private void WarnOfDamage(string loss)
    {
        _damage.Enqueue(new RaisedWarning(ReplayWarnings.DamagedBag, request.Bag, loss) { Count = 1 });
        _log.LogWarning("{Loss} [{Id}]", loss, ReplayWarnings.DamagedBag.Id);
    }
}
