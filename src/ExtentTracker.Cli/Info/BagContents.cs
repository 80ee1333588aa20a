using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Cli.Info;

/// <summary>What the start of a bag shows, and what a replay with no options would make of it.</summary>
internal sealed record BagContents(IReadOnlyList<SensorSample> Sensors, IReadOnlyList<FrameLink> Frames)
{
    private static readonly string[] Chosen =
        ["lidar_topics", "laser_scan_topics", "radar_topics", "radar_scan_topics", "ego_motion", "odometry_topic", "fixed_frame", "base_frame", "preset"];

    /// <summary>In sentences, with the warnings that they bring.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The same by parameter; null if the bag would be refused.</summary>
    public Dictionary<string, object>? Parameters { get; init; }

    public string? Refusal { get; init; }

    public static BagContents Of(Bag bag)
    {
        var sensors = SensorSample.TakeAll(bag, TimeRange.All).OrderBy(sensor => sensor.Topic.Name, StringComparer.Ordinal).ToList();
        try
        {
            var parameters = new ParameterSet();
            var plan = new ReplayPlan(bag, parameters);
            return new(sensors, [.. plan.Frames.Links])
            {
                Choices = [.. plan.Choices, .. plan.Warnings.Select(found => $"{found.Subject}: {found.Warning.CauseWith(found.Detail)} [{found.Warning.Id}]")],
                Parameters = Chosen.ToDictionary(name => name, parameters.Get),
            };
        }
        catch (InputException refusal)
        {
            return new(sensors, [.. new FrameSurvey(bag, [], TimeRange.All).Links]) { Refusal = refusal.Message };
        }
    }
}
