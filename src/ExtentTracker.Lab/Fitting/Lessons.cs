using ExtentTracker.Core;
using ExtentTracker.Core.Classification;

namespace ExtentTracker.Lab.Fitting;

/// <summary>The examples of simulated scenes and of recordings, gathered once and fitted to in any selection.</summary>
/// <param name="options">Their dictionary is fitted to, and their class model tracks meanwhile.</param>
/// <param name="recordings">May be none.</param>
/// <param name="cancellation">Ends any step.</param>
internal sealed class Lessons(TrackerOptions options, IReadOnlyList<LabelledRecording> recordings, CancellationToken cancellation)
{
    private readonly List<Example> _simulated = [];
    private readonly List<(LabelledRecording Recording, List<Example> Examples)> _recorded = [];

    public int Count => _simulated.Count + _recorded.Sum(recorded => recorded.Examples.Count);

    /// <param name="scenes">Seeded 1 to this.</param>
    /// <param name="report">Is told how many recordings and scenes are done.</param>
    public void Collect(int scenes, Action<double> report)
    {
        // Recordings come first, since only they can be refused.
        foreach (var recording in recordings)
        {
            _recorded.Add((recording, recording.Collect(cancellation)));
            report(_recorded.Count);
        }

        var simulator = new SimulatedExamples(options);
        for (var seed = 1; seed <= scenes; seed++)
        {
            cancellation.ThrowIfCancellationRequested();
            _simulated.AddRange(simulator.Of(seed));
            report(_recorded.Count + seed);
        }
    }

    public ClassModel Fit(LabelledRecording? without = null) => new ClassFitter(options.LinearSpline.GetDictionary(), new())
        .Fit(_simulated, _recorded.Where(recorded => recorded.Recording != without).SelectMany(recorded => recorded.Examples), cancellation);
}
