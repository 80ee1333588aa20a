using System.Text.Json;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

/// <summary>A labelled drive among the test data.</summary>
internal sealed record RecordedDrive(string Name)
{
    public static RecordedDrive[] All { get; } = [new("city-turns"), new("parked-street"), new("junction"), new("motorway-radar")];

    public string Folder => TestData.Find("recordings", Name);

    public string Truth => Path.Combine(Folder, "truth.jsonl");

    /// <summary>The pooled figures of the scorer that comes with the drives.</summary>
    public static Dictionary<string, double> Score(Func<RecordedDrive, string> tracks)
    {
        using var scorer = new Launched("python3", [TestData.Find("tools", "score.py"), "--json", .. All.SelectMany(drive => new[] { drive.Truth, tracks(drive) })]);
        return JsonSerializer.Deserialize<Dictionary<string, double>>(scorer.Finish().Succeeded().Output);
    }

    /// <summary>Decodes the drive once, and gives each scan to one tracker for each variant, which writes a tracks file.</summary>
    public void Track(IEnumerable<(string Tracks, TrackerOptions Options, Func<Scan, Scan> Change)> variants, Action<Tracker> check = null)
    {
        using var bag = Bag.Open(Folder, Assert.Fail, default);
        var parameters = new ParameterSet();
        var replay = new BagReplay(bag, new ReplayPlan(bag, parameters), parameters, NullLogger.Instance);
        var runs = variants.Select(variant => (Tracker: new Tracker(variant.Options), variant.Change, Tracks: new TracksWriter(File.Create(variant.Tracks)))).ToList();
        replay.Pipeline.ScanProcessed += (in scan) =>
        {
            foreach (var (tracker, change, tracks) in runs)
            {
                tracker.Update(change(scan.Scan));
                check?.Invoke(tracker);
                if (scan.IsPublished)
                {
                    tracks.Write(scan.Stamp, scan.FrameId, scan.Scan.EgoPose, tracker.Objects);
                }
            }
        };
        replay.Run(_ => { }, default);
        runs.ForEach(run => run.Tracks.Dispose());
    }
}
