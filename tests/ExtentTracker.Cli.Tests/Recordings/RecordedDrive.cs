using System.Text.Json;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

/// <summary>A labelled drive among the test data.</summary>
internal sealed record RecordedDrive(string Name, string Collection = "recordings")
{
    public static RecordedDrive[] All { get; } = [new("city-turns"), new("parked-street"), new("junction"), new("motorway-radar")];

    public static RecordedDrive[] People { get; } = [new("scooter-street", "people"), new("yard-walkers", "people")];

    public string Folder => TestData.Find(Collection, Name);

    public string Truth { get => field ?? Path.Combine(Folder, "truth.jsonl"); init; }

    /// <summary>The pooled figures of the scorer that comes with the drives, by default over all four.</summary>
    public static Dictionary<string, double> Score(Func<RecordedDrive, string> tracks, RecordedDrive[] drives = null)
    {
        using var scorer = new Launched("python3", ["-B", TestData.Find("tools", "detail.py"), "--json", .. (drives ?? All).SelectMany(drive => new[] { drive.Truth, tracks(drive) })]);
        return JsonSerializer.Deserialize<Dictionary<string, double?>>(scorer.Finish().Succeeded().Output).ToDictionary(figure => figure.Key, figure => figure.Value ?? double.NaN);
    }

    /// <summary>The tracks of every published scan, each with what was noted of its object.</summary>
    public (List<ObjectFrame> Tracks, Dictionary<ObjectBox, T> Notes) Replay<T>(Func<TrackedObject, T> note)
    {
        var (tracks, notes) = (new List<ObjectFrame>(), new Dictionary<ObjectBox, T>(ReferenceEqualityComparer.Instance));
        Play(scan =>
        {
            if (scan.IsPublished)
            {
                var boxes = scan.Tracker.Objects.Select(ObjectBox.Of).ToList();
                boxes.Zip(scan.Tracker.Objects).ToList().ForEach(pair => notes[pair.First] = note(pair.Second));
                tracks.Add(new(scan.Stamp / 1e9, boxes));
            }
        });
        return (tracks, notes);
    }

    /// <summary>Decodes the drive once, and gives each scan to one tracker for each variant, which writes a tracks file.</summary>
    public void Track(IEnumerable<(string Tracks, TrackerOptions Options, Func<Scan, Scan> Change)> variants, Action<Tracker> check = null)
    {
        var runs = variants.Select(variant => (Tracker: new Tracker(variant.Options), variant.Change, Tracks: new TracksWriter(File.Create(variant.Tracks)))).ToList();
        Play(scan =>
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
        });
        runs.ForEach(run => run.Tracks.Dispose());
    }

    private void Play(Action<ProcessedScan> watch)
    {
        using var bag = Bag.Open(Folder, Assert.Fail, default);
        var parameters = new ParameterSet();
        var replay = new BagReplay(bag, new ReplayPlan(bag, parameters), parameters, NullLogger.Instance);
        replay.Pipeline.ScanProcessed += (in scan) => watch(scan);
        replay.Run(_ => { }, default);
    }
}
