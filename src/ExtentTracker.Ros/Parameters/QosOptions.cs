using ExtentTracker.Core;

namespace ExtentTracker.Ros.Parameters;

/// <summary>Quality of service of the live node's inputs and outputs.</summary>
internal sealed record QosOptions
{
    public const string Auto = "auto";
    public const string Reliable = "reliable";
    public const string BestEffort = "best_effort";
    public const string TransientLocal = "transient_local";

    [Parameter("qos.input_reliability", "Reliability of the sensor subscriptions; auto is reliable while every publisher of the topic is.", Choices = [Auto, Reliable, BestEffort])]
    public string InputReliability { get; init; } = Auto;

    [Parameter("qos.input_depth", "Scans that may wait on a sensor's topic while the node is busy; older ones are counted as lost.", Min = 1, Max = 100)]
    public int InputDepth { get; init; } = 50;

    [Parameter("qos.output_reliability", "Reliability of the objects, the markers and the opt-in outputs.", Choices = [Reliable, BestEffort])]
    public string OutputReliability { get; init; } = Reliable;

    [Parameter("qos.output_durability", "Whether a subscriber that joins late gets the latest outputs.", Choices = ["volatile", TransientLocal])]
    public string OutputDurability { get; init; } = "volatile";

    [Parameter("qos.output_depth", "Messages that each output keeps for slow subscribers.", Min = 1, Max = 100)]
    public int OutputDepth { get; init; } = 5;
}
