using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Chooses a bag's sensor topics. Bags often hold filtered copies and maps beside the raw clouds, which must not be tracked twice.</summary>
internal sealed class SensorChoice
{
    private static readonly string[] Lists = ["lidar_topics", "laser_scan_topics", "radar_topics", "radar_scan_topics"];

    private readonly Dictionary<SensorSample, string> _listOf = [];
    private readonly Dictionary<SensorSample, string> _leftOut = [];

    /// <summary>A list that the user gave holds, less what the bag lacks.</summary>
    public SensorChoice(Bag bag, ParameterSet parameters)
    {
        var samples = Sample(bag);
        var given = Lists.Where(list => IsGiven(list, parameters, samples)).ToList();
        foreach (var list in given)
        {
            var names = (IReadOnlyList<string>)parameters.Get(list);
            var taken = names.Where(name => TakeGiven(list, name, samples)).ToList();
            if (names.Count > 0 && taken.Count == 0)
            {
                throw NothingUsable(bag, samples);
            }
        }

        // Whoever lists the lidars has listed them all, whatever their type; and so for radars.
        var found = samples.FindAll(sample => !IsGiven(sample) && !given.Exists(list => IsForRadar(list) == sample.IsRadar));
        Unusable.AddRange(found.Where(sample => sample.Fault is not null).Select(sample => (sample.Topic.Name, sample.Fault!)));
        var usable = found.FindAll(sample => sample.Fault is null);
        Candidates = [.. _listOf.Keys.Concat(usable).OrderBy(sample => (IsRadar(sample), sample.Topic.Type != PointCloud2Msg.TypeName, !_listOf.ContainsKey(sample)))];
        if (Candidates.Count == 0)
        {
            throw NothingUsable(bag, samples);
        }

        LeaveOut(sample => Candidates.Exists(other => IsRadar(other) == IsRadar(sample) && other.Topic.Count > 20 * sample.Topic.Count), "it has too few messages for a sensor");
        LeaveOut(sample => sample.Frame.Contains("optical", StringComparison.OrdinalIgnoreCase), "it is a camera's");
        LeaveOut(sample => sample.Topic.Type == LaserScanMsg.TypeName, "a 3D lidar sees more");
        LeaveOut(sample => FrameSurvey.IsShared(sample.Frame), "it is not in a sensor's frame, and so is likely made from another cloud");
        LeaveOut(sample => sample.Frame.Length > 0 && !FrameSurvey.IsShared(sample.Frame) && Candidates.Find(other => other.Frame == sample.Frame && IsRadar(other) == IsRadar(sample)) != sample, "another topic of its frame is used");
    }

    /// <summary>The sensors to use: 3D lidars, planar ones, then radars.</summary>
    public List<SensorSample> Candidates { get; }

    public List<(string Topic, string Reason)> Unusable { get; } = [];

    public IEnumerable<(string Topic, string Reason)> LeftOut => _leftOut.Select(entry => (entry.Key.Topic.Name, entry.Value));

    public bool IsRadar(SensorSample sample) => IsForRadar(ListOf(sample));

    public bool IsGiven(SensorSample sample) => _listOf.ContainsKey(sample);

    public void LeaveOut(SensorSample sample, string reason)
    {
        Candidates.Remove(sample);
        _leftOut[sample] = reason;
    }

    public void Apply(ParameterSet parameters)
    {
        foreach (var list in Lists)
        {
            parameters.Set(list, Candidates.Where(sample => ListOf(sample) == list).Select(sample => sample.Topic.Name).ToArray());
        }
    }

    // The largest clouds first, and equals by name, so that the choice does not depend on the order of recording.
    private static List<SensorSample> Sample(Bag bag) =>
    [
        .. bag.Topics.Where(topic => topic.IsSensor && topic.IsReadable).DistinctBy(topic => topic.FullName).ToList()
            .Select(topic => SensorSample.Take(bag, topic))
            .OrderByDescending(sample => sample.IsRadar ? 0 : sample.Points).ThenBy(sample => sample.Topic.Name, StringComparer.Ordinal),
    ];

    private static bool IsForRadar(string list) => list.StartsWith("radar", StringComparison.Ordinal);

    // A default that a parameter file merely repeats counts only if the bag has its topic.
    private static bool IsGiven(string list, ParameterSet parameters, List<SensorSample> samples) =>
        parameters.IsSet(list) && parameters.Get(list) is IReadOnlyList<string> names
        && (!names.SequenceEqual((IReadOnlyList<string>)new ParameterSet().Get(list)) || names.Any(name => samples.Exists(sample => sample.Topic.IsNamed(name))));

    private string ListOf(SensorSample sample) => _listOf.GetValueOrDefault(sample) ?? sample.Parameter;

    private bool TakeGiven(string list, string name, List<SensorSample> samples)
    {
        var sample = samples.Find(sample => sample.Topic.IsNamed(name));
        if (sample is not { Fault: null })
        {
            Unusable.Add((name, sample?.Fault ?? $"{list} names it, but the bag has no scans on it"));
            return false;
        }

        // A cloud is what the user says it is; a scan's type leaves no doubt.
        _listOf[sample] = sample.Topic.Type != PointCloud2Msg.TypeName ? sample.Parameter : IsForRadar(list) ? "radar_topics" : "lidar_topics";
        return true;
    }

    // Only where another sensor of its kind remains.
    private void LeaveOut(Func<SensorSample, bool> isDoubtful, string reason)
    {
        var (doubtful, sure) = (Candidates.FindAll(sample => !IsGiven(sample) && isDoubtful(sample)), Candidates.FindAll(sample => !isDoubtful(sample)));
        doubtful.FindAll(sample => sure.Exists(other => IsRadar(other) == IsRadar(sample))).ForEach(sample => LeaveOut(sample, reason));
    }

    private InputException NothingUsable(Bag bag, List<SensorSample> samples)
    {
        var usable = samples.Where(sample => sample.Fault is null).Select(sample => $"{sample.Topic.Name} ({sample.Parameter})").ToList();
        var cure = usable.Count > 0 ? $"Its sensor topics are {string.Join(", ", usable)}." : "Check the driver that published it.";
        if (Unusable is [.., var (topic, reason)])
        {
            return new($"{bag.Path}: {topic} cannot be tracked: {reason}. {cure}");
        }

        var packets = bag.Topics.FirstOrDefault(other => other.Count > 0 && (other.Type.Contains("Packet", StringComparison.Ordinal) || other.Type.EndsWith("Scan", StringComparison.Ordinal) || other.Type.EndsWith("CustomMsg", StringComparison.Ordinal)));
        return new(usable.Count > 0 ? $"{bag.Path}: the topic lists leave no sensor to track. {cure}"
            : $"{bag.Path} has no clouds: no PointCloud2, LaserScan or RadarScan message in ROS encoding. "
            + (packets is null ? "'extent-tracker info' lists its topics." : $"Have the sensor's driver turn {packets.Name} into PointCloud2, and record that."));
    }
}
