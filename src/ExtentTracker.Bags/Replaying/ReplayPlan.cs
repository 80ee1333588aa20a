using System.Globalization;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Looks at the start of a bag and fills in the parameters that the user left open: topics, ego motion, frames and preset.</summary>
internal sealed class ReplayPlan
{
    // Outdoors, even in a narrow street, more than a twentieth of the returns come from beyond this, m.
    private const double IndoorReach = 12;

    private readonly ParameterSet _parameters;
    private readonly SensorChoice _choice;

    /// <exception cref="InputException">The bag has nothing to track.</exception>
    public ReplayPlan(Bag bag, ParameterSet parameters, Excerpt? excerpt = null)
    {
        excerpt ??= new();
        (_parameters, Times) = (parameters, excerpt.TimesIn(bag));
        _choice = new SensorChoice(bag, parameters, excerpt.Topics, Times);
        Frames = SurveyFrames(bag);
        KeepJoinedSensors();
        _choice.Apply(parameters);
        Choices.AddRange(bag.StampOrigin is { } origin ? [origin] : []);
        Choices.AddRange(Sensors.Select(sensor => $"{(IsRadar(sensor) ? "Radar" : "Lidar")} {sensor.Topic.Name}: {sensor.Topic.Count} scans in frame '{sensor.Frame}'."));
        Choices.AddRange(_choice.LeftOut.Select(entry => $"Left out {entry.Topic}: {entry.Reason}."));
        Warnings.AddRange(_choice.Unusable.Select(entry => (ReplayWarnings.UnusableTopic, entry.Topic, entry.Reason)));
        Warnings.AddRange(Sensors.SelectMany(sensor => Frames.ContestedAbove(sensor.Frame)).Distinct().Select(frame => (ReplayWarnings.ConflictingMounting, frame, "")));
        ChooseEgoMotion(bag);
        ChoosePreset();
    }

    public IReadOnlyList<SensorSample> Sensors => _choice.Candidates;

    public FrameSurvey Frames { get; }

    /// <summary>The log times of the scans to track.</summary>
    public TimeRange Times { get; }

    /// <summary>Null unless the ego's motion comes from it.</summary>
    public BagTopic? Odometry { get; private set; }

    /// <summary>The frame that objects come out in.</summary>
    public string OutputFrame => _parameters.Options is { EgoMotion: not EgoMotion.None } options ? options.FixedFrame : Frames.RootOf(SensorFrame);

    /// <summary>What was chosen, in sentences for the user.</summary>
    public List<string> Choices { get; } = [];

    public List<(Warning Warning, string Subject, string Detail)> Warnings { get; } = [];

    // The pipeline takes a cloud without a frame to be in the base frame.
    private string SensorFrame => Sensors[0].Frame.Length > 0 ? Sensors[0].Frame : _parameters.Options.BaseFrame;

    public bool IsRadar(SensorSample sensor) => _choice.IsRadar(sensor);

    public bool Uses(BagTopic topic) => topic == Odometry || Frames.Topics.Contains(topic) || Sensors.Any(sensor => sensor.Topic == topic);

    private static (BagTopic Topic, string Frame, string Child)? SampleOdometry(Bag bag, BagTopic topic)
    {
        foreach (var message in bag.Read(other => other == topic).Take(10))
        {
            try
            {
                var odometry = MessageReader.Read<OdometryMsg>(message.Data.Span, topic.MessageEncoding);
                return (topic, odometry.Header.FrameId?.TrimStart('/') ?? "", odometry.ChildFrameId?.TrimStart('/') ?? "");
            }
            catch (InputException)
            {
                // The next one may be sound.
            }
        }

        return null;
    }

    // Frames show which clouds are copies, and the main sensor shows whose tf to take. So if that was a copy, it looks again.
    private FrameSurvey SurveyFrames(Bag bag)
    {
        var (frames, main) = (new FrameSurvey(bag, Sensors, Times), Sensors[0]);
        _choice.LeaveOutCopies(frames);
        return Sensors[0] == main ? frames : new FrameSurvey(bag, Sensors, Times);
    }

    // Sensors can be fused only where tf relates their frames. One that tf places in the world leads.
    private void KeepJoinedSensors()
    {
        var lead = Sensors.FirstOrDefault(sensor => IsRadar(sensor) == IsRadar(Sensors[0]) && Frames.FixedFrameOf(sensor.Frame) is not null) ?? Sensors[0];
        foreach (var sensor in Sensors.Where(sensor => !_choice.IsGiven(sensor) && !Frames.AreJoined(sensor.Frame, lead.Frame)).ToList())
        {
            _choice.LeaveOut(sensor, $"no tf joins its frame '{sensor.Frame}' to '{lead.Frame}'");
        }
    }

    private void ChooseEgoMotion(Bag bag)
    {
        var sensor = SensorFrame;
        var given = _parameters.Options.FixedFrame.TrimStart('/');
        var fixedFrame = _parameters.IsSet("fixed_frame") && Frames.AreJoined(given, sensor) ? given : Frames.FixedFrameOf(sensor);
        var baseFrame = Frames.BaseFrameOf(sensor, fixedFrame);
        var isTfEnough = fixedFrame is not null && baseFrame is not null;
        var odometry = isTfEnough && _parameters.Options.EgoMotion != EgoMotion.Odometry ? null : FindOdometry(bag, sensor);
        _parameters.Suggest("ego_motion", isTfEnough ? "tf" : odometry is not null ? "odometry" : ReckonedBy());

        var motion = _parameters.Options.EgoMotion;
        if (motion == EgoMotion.Odometry)
        {
            var (topic, frame, child) = odometry ?? throw new InputException($"{bag.Path} has no nav_msgs/Odometry messages{(_parameters.IsSet("odometry_topic") ? $" on {_parameters.Options.OdometryTopic}" : "")}. Correct odometry_topic or ego_motion.");
            (Odometry, fixedFrame, baseFrame) = (topic, frame, child);
            _parameters.Suggest("odometry_topic", topic.Name);
        }

        SuggestFrame("fixed_frame", motion is EgoMotion.Tf or EgoMotion.Odometry ? fixedFrame : null);
        SuggestFrame("base_frame", baseFrame);
        var options = _parameters.Options;
        Choices.Add(motion == EgoMotion.None ? $"No ego motion: tracking in the sensor's frame '{OutputFrame}'."
            : $"Ego motion from {(motion == EgoMotion.Tf ? "tf" : motion == EgoMotion.Lidar ? "scan matching" : Odometry?.Name ?? "static radar returns")}: fixed frame '{options.FixedFrame}', base frame '{options.BaseFrame}'.");
        if (motion == EgoMotion.None && !_parameters.IsSet("ego_motion"))
        {
            Warnings.Add((ReplayWarnings.NoEgoMotion, Sensors[0].Topic.Name, ""));
        }
    }

    private string ReckonedBy() => !Sensors.All(IsRadar) ? "lidar" : Sensors.Any(sensor => sensor.HasDoppler) ? "radar" : "none";

    // Other vehicles' odometry may be recorded too, so that of the sensor's own comes first, and then a filter's output.
    private (BagTopic Topic, string Frame, string Child)? FindOdometry(Bag bag, string sensor) => bag.Topics
        .Where(topic => topic.Type == OdometryMsg.TypeName && topic.IsReadable && (!_parameters.IsSet("odometry_topic") || topic.IsNamed(_parameters.Options.OdometryTopic)))
        .ToList()
        .Select(topic => SampleOdometry(bag, topic))
        .Where(sample => sample is not null)
        .OrderBy(sample => (!Frames.AreJoined(sample!.Value.Child, sensor), !sample.Value.Topic.Name.Contains("filtered", StringComparison.Ordinal), -sample.Value.Topic.Count))
        .FirstOrDefault();

    private void SuggestFrame(string parameter, string? frame)
    {
        if (!string.IsNullOrEmpty(frame))
        {
            _parameters.Suggest(parameter, frame);
        }
    }

    private void ChoosePreset()
    {
        // Ranges in the world's frame are not ranges from the sensor. Max passes over the NaN of a sensor without returns.
        var reach = Sensors.Max(sensor => Frames.IsWorld(sensor.Frame, []) || sensor.Frame == _parameters.Options.FixedFrame ? sensor.Returns.Spread : sensor.Returns.Reach);
        var isOpen = !_parameters.IsSet("preset");
        if (isOpen && reach < IndoorReach)
        {
            _parameters.Suggest("preset", "indoor");
            Choices.Add(string.Create(CultureInfo.InvariantCulture, $"Preset indoor, since 95 % of the returns are within {reach:0.0} m. For a road vehicle add -p preset:=car."));
        }
        else
        {
            var hint = isOpen && Sensors[0].Topic.IsLaserScan ? " For a small robot add -p preset:=indoor." : "";
            Choices.Add($"Preset {_parameters.Options.Preset}.{hint}");
        }
    }
}
