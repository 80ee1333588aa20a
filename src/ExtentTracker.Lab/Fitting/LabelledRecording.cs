using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Lab.Fitting;

/// <summary>A bag folder with its labels, to learn from and to be scored on.</summary>
internal sealed class LabelledRecording
{
    private static readonly ScoringRules Rules = new();

    private readonly string _folder;
    private readonly Func<ParameterSet> _parameters;
    private readonly ILogger _log;
    private readonly List<ObjectFrame> _truth;

    /// <param name="folder">Holds the bag and its labels.</param>
    /// <param name="parameters">Makes the user's afresh, since a replay adds its choices to them.</param>
    /// <param name="log">For warnings.</param>
    public LabelledRecording(string folder, Func<ParameterSet> parameters, ILogger log)
    {
        (_folder, _parameters, _log) = (folder, parameters, log);
        _truth = TruthFile.Read(folder, Warn);
    }

    public string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(_folder)));

    public List<Example> Collect(CancellationToken cancellation)
    {
        ExampleCollector? collector = null;
        Replay(null, _log, (scan, labels) => (collector ??= new(scan.Tracker.Options, Rules, isComplete: false)).Add(scan.Tracker, scan.Scan, labels), cancellation);
        foreach (var name in collector?.Strangers ?? [])
        {
            Warn($"{_folder} has labels of the class '{name}', which the dictionary lacks, so they are left out. Add it to a dictionary, and name that with -p dictionary:=FILE.");
        }

        List<Example> examples = [.. collector?.Examples ?? []];
        return examples.Exists(example => example.Class > 0) ? examples : throw new InputException(
            $"{_folder}: no track lies on a label of a known class. The stamps and the frame of {TruthFile.Name} must be those of `replay --tracks`.");
    }

    /// <summary>Tracks it with a model, and pairs what is published with the labels.</summary>
    public List<MatchedFrame> Score(ClassModel model, CancellationToken cancellation)
    {
        var tracks = new List<ObjectFrame>();
        Replay(model, NullLogger.Instance, (scan, labels) => tracks.Add(new(labels.Stamp, [.. scan.Tracker.Objects.Select(BoxOf)])), cancellation);
        return MatchedFrame.Of(_truth, tracks, Rules);
    }

    private static ObjectBox BoxOf(TrackedObject shown) => new(shown.Id, shown.Class, shown.Pose.Position, shown.Pose.Orientation.Yaw, shown.Size, shown.Velocity.Xy);

    private void Replay(ClassModel? model, ILogger log, Action<ProcessedScan, ObjectFrame> read, CancellationToken cancellation)
    {
        using var bag = Bag.Open(_folder, Warn, cancellation);
        var parameters = _parameters();
        var plan = new ReplayPlan(bag, parameters);
        if (model is not null)
        {
            parameters.Use(model);
        }

        var replay = new BagReplay(bag, plan, parameters, log);
        replay.Pipeline.ScanProcessed += (in scan) =>
        {
            if (scan.IsPublished && TruthFile.At(_truth, scan.Stamp) is { } labels)
            {
                read(scan, labels);
            }
        };
        replay.Run(_ => { }, cancellation);
        cancellation.ThrowIfCancellationRequested();
    }

    private void Warn(string message) => _log.LogWarning("{Message}", message);
}
