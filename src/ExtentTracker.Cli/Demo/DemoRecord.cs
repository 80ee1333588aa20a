using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Reports;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Cli.Demo;

/// <summary>What the demo gathers: the truth, the objects exactly as a subscriber gets them, and the report.</summary>
internal sealed class DemoRecord
{
    public List<ObjectFrame> Truth { get; } = [];

    public List<ObjectFrame> Tracks { get; } = [];

    public Report Report { get; } = new("Simulated street") { Choices = ["A simulated lidar and radar, the ego's motion from tf, and the default parameters."] };

    public void AddObjects(ReadOnlySpan<byte> cdr)
    {
        var message = MessageReader.Read<TrackedObjectsMsg>(cdr);
        Tracks.Add(new(message.Header.Stamp.Nanoseconds / 1e9, [.. message.Objects.Span.ToArray().Select(ObjectBox.From)]));
    }

    public IReadOnlyList<Figure> Score() => Scorecard.Of(MatchedFrame.Of(Truth, Tracks, new ScoringRules()));
}
