using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.RandomScenes;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Lab.Fitting;

/// <summary>Tracks random scenes, each with the preset that suits it.</summary>
/// <param name="given">Of these, the dictionary and the class model are used.</param>
internal sealed class SimulatedExamples(TrackerOptions given)
{
    private static readonly ScoringRules Everywhere = new(Reach: double.PositiveInfinity);

    private readonly Dictionary<string, Tracker> _trackers = [];

    public IEnumerable<Example> Of(int seed)
    {
        var scene = RandomScene.Of(seed, isVaried: true);
        var tracker = _trackers[scene.Preset] = _trackers.GetValueOrDefault(scene.Preset) ?? Create(scene.Preset);
        var collector = new ExampleCollector(tracker.Options, Everywhere, isComplete: true);
        tracker.Renew();
        foreach (var (scan, labels) in scene.Play())
        {
            tracker.Update(scan);
            collector.Add(tracker, scan, labels);
        }

        return collector.Examples;
    }

    private Tracker Create(string preset)
    {
        var parameters = new ParameterSet();
        parameters.Set(Presets.Parameter, preset);
        var options = parameters.Options.Tracker;
        return new(options with { LinearSpline = given.LinearSpline, Classification = options.Classification with { Fitted = given.Classification.Fitted } });
    }
}
