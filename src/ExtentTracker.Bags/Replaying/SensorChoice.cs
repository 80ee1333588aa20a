using ExtentTracker.Bags.Storage;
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

    /// <summary>A list that the user gave holds, less what the bag lacks. Topics that are named alone are the only others.</summary>
    public SensorChoice(Bag bag, ParameterSet parameters, IReadOnlyList<string> topics, TimeRange times)
    {
        var samples = SensorSample.TakeAll(bag, times);
        if (samples.Count == 0 && bag.Topics.Any(topic => topic.IsSensor && topic.IsReadable))
        {
            throw new InputException($"{bag.Path} has no scan in the chosen time. Change --start or --duration.");
        }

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

        if (!topics.All(name => _listOf.Keys.Any(sample => sample.Topic.IsNamed(name)) || TakeGiven("--topic", name, samples)))
        {
            throw NothingUsable(bag, samples);
        }

        // Whoever lists the lidars has listed them all, whatever their type; and so for radars.
        var found = samples.FindAll(sample => topics.Count == 0 && !IsGiven(sample) && !given.Exists(list => IsForRadar(list) == sample.IsRadar));

        // Packets of a model that is not decoded here are no loss beside their driver's cloud.
        found.RemoveAll(sample => sample is { Fault: not null, Topic.IsDriverFormat: true } && found.Exists(other => other is { Fault: null, IsRadar: false }));
        Unusable.AddRange(found.Where(sample => sample.Fault is not null).Select(sample => (sample.Topic.Name, sample.Fault!)));
        var usable = found.FindAll(sample => sample.Fault is null);
        Candidates = [.. _listOf.Keys.Concat(usable).OrderBy(sample => (IsRadar(sample), sample.Topic.IsLaserScan, sample.Topic.Type != PointCloud2Msg.TypeName, !_listOf.ContainsKey(sample)))];
        if (Candidates.Count == 0)
        {
            throw NothingUsable(bag, samples);
        }

        LeaveOut(sample => Candidates.Exists(other => IsRadar(other) == IsRadar(sample) && other.Topic.Count > 20 * sample.Topic.Count), "it has too few messages for a sensor");
        LeaveOut(sample => sample.Frame.Contains("optical", StringComparison.OrdinalIgnoreCase), "it is a camera's");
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

    /// <summary>Leaves out the topics that show what another one does.</summary>
    public void LeaveOutCopies(FrameSurvey frames)
    {
        const string Derived = "it is not in a sensor's frame, and so is likely made from another scan";
        var named = Candidates.ConvertAll(sample => sample.Frame);
        LeaveOut(sample => sample.Topic.IsLaserScan && Candidates.Exists(other => SeesMore(other, sample)), "a 3D lidar sees more");

        // A cloud in the vehicle's frame is nearer to the raw one than a cloud in the world's.
        LeaveOut(sample => frames.IsWorld(sample.Frame, named), Derived);
        LeaveOut(sample => frames.IsVehicle(sample.Frame), Derived);

        // Several sensors' clouds may have been moved into the vehicle's frame; those in the world's are one system's results.
        LeaveOut(
            sample => sample.Frame.Length > 0 && !frames.IsVehicle(sample.Frame) && Candidates.Find(other => other.Frame == sample.Frame && IsRadar(other) == IsRadar(sample)) != sample,
            "another topic of its frame is used");
    }

    public void Apply(ParameterSet parameters)
    {
        foreach (var list in Lists)
        {
            parameters.Set(list, Candidates.Where(sample => ListOf(sample) == list).Select(sample => sample.Topic.Name).ToArray());
        }
    }

    private static bool IsForRadar(string list) => list.StartsWith("radar", StringComparison.Ordinal);

    // A default that a parameter file merely repeats counts only if the bag has its topic.
    private static bool IsGiven(string list, ParameterSet parameters, List<SensorSample> samples) =>
        parameters.IsSet(list) && parameters.Get(list) is IReadOnlyList<string> names
        && (!names.SequenceEqual((IReadOnlyList<string>)new ParameterSet().Get(list)) || names.Any(name => samples.Exists(sample => sample.Topic.IsNamed(name))));

    // A scan's own projection has no more points than the scan, and no height unless the robot tilts.
    private bool SeesMore(SensorSample cloud, SensorSample scan) => !IsRadar(cloud) && !cloud.Returns.IsPlanar && cloud.Points > scan.Points;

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
        _listOf[sample] = sample.Topic.Type != PointCloud2Msg.TypeName || !Lists.Contains(list) ? sample.Parameter : IsForRadar(list) ? "radar_topics" : "lidar_topics";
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

        return new(usable.Count > 0 ? $"{bag.Path}: the topic lists leave no sensor to track. {cure}"
            : $"{bag.Path} has no clouds: no PointCloud2, LaserScan, RadarScan, VelodyneScan or Livox CustomMsg in ROS encoding. "
            + (PacketMaker.AdviceFor(bag.Topics) ?? "'extent-tracker info' lists its topics."));
    }
}
