using System.Globalization;
using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Parameters;

/// <summary>One sensor's share of the parameters.</summary>
internal sealed record SensorSettings(string Topic, MessageType Type, bool IsRadar)
{
    public double RangeNoise { get; init; }

    public double BearingNoise { get; init; }

    public double RangeRateNoise { get; init; }

    public string TimeField { get; init; } = "auto";

    public string OriginFrame { get; init; } = "auto";

    public Detectable Planar { get; init; }

    public string DopplerField { get; init; } = "auto";

    public double DopplerSign { get; init; } = 1;

    public Detectable DopplerCompensated { get; init; }

    public double DopplerLimit { get; init; }

    /// <summary>In the base frame; null leaves it to tf.</summary>
    public Pose? Mounting { get; init; }

    public double StampLag { get; init; }

    /// <summary>The lidars, and then the radars.</summary>
    /// <exception cref="InputException">The parameters do not fit together.</exception>
    public static List<SensorSettings> AllOf(NodeOptions options)
    {
        List<SensorSettings> lidars = [.. On<PointCloud2Msg>(options.LidarTopics, false), .. On<LaserScanMsg>(options.LaserScanTopics, false)];
        List<SensorSettings> radars = [.. On<PointCloud2Msg>(options.RadarTopics, true), .. On<RadarScanMsg>(options.RadarScanTopics, true)];
        List<SensorSettings> all =
        [
            .. lidars.Select((lidar, i) => lidar with
            {
                RangeNoise = Pick("lidar.range_noise", options.Lidar.RangeNoise, i, lidars),
                TimeField = Pick("lidar.time_field", options.Lidar.TimeField, i, lidars),
                OriginFrame = Pick("lidar.origin_frame", options.Lidar.OriginFrame, i, lidars),
                Planar = Pick("lidar.planar", options.Lidar.Planar, i, lidars),
                Mounting = PickMounting("lidar.mounting", options.Lidar.Mounting, i, lidars),
                StampLag = Pick("lidar.stamp_lag", options.Lidar.StampLag, i, lidars),
            }),
            .. radars.Select((radar, i) => radar with
            {
                TimeField = "none",
                RangeNoise = Pick("radar.range_noise", options.Radar.RangeNoise, i, radars),
                BearingNoise = Pick("radar.bearing_noise", options.Radar.BearingNoise, i, radars),
                RangeRateNoise = Pick("radar.range_rate_noise", options.Radar.RangeRateNoise, i, radars),
                DopplerField = Pick("radar.doppler_field", options.Radar.DopplerField, i, radars),
                DopplerSign = Pick("radar.doppler_sign", options.Radar.DopplerSign, i, radars),
                DopplerCompensated = Pick("radar.doppler_compensated", options.Radar.DopplerCompensated, i, radars),
                DopplerLimit = Pick("radar.doppler_limit", options.Radar.DopplerLimit, i, radars),
                Mounting = PickMounting("radar.mounting", options.Radar.Mounting, i, radars),
                StampLag = Pick("radar.stamp_lag", options.Radar.StampLag, i, radars),
            }),
        ];
        var repeated = all.GroupBy(sensor => sensor.Topic.TrimStart('/')).FirstOrDefault(group => group.Count() > 1);
        var fault = all.Count == 0 ? "There is no sensor topic. Set lidar_topics or radar_topics."
            : repeated is not null ? $"The topic {Spelling.Quote(repeated.First().Topic)} is listed twice among lidar_topics, radar_topics and the scan topics. Keep one."
            : all.Any(sensor => Math.Abs(sensor.DopplerSign) != 1) ? "radar.doppler_sign must be 1 or -1."
            : options.EgoMotion == EgoMotion.Radar && radars.Count == 0 ? "ego_motion is radar, but there is no radar topic. Set radar_topics."
            : options.EgoMotion == EgoMotion.Lidar && lidars.Count == 0 ? "ego_motion is lidar, but there is no lidar topic. Set lidar_topics or laser_scan_topics."
            : lidars.Count > 0 && options.Tracker.Segmentation.MaxHeight <= options.Tracker.Segmentation.GroundClearance
                ? "segmentation.max_height must be above segmentation.ground_clearance, or no lidar return is an obstacle."
            : null;
        return fault is null ? all : throw new InputException(fault);
    }

    private static IEnumerable<SensorSettings> On<T>(IEnumerable<string> topics, bool isRadar)
        where T : struct, IMessage => topics.Select(topic => new SensorSettings(topic, MessageType.Of<T>(), isRadar));

    private static Pose? PickMounting(string name, IReadOnlyList<string> values, int index, List<SensorSettings> sensors)
    {
        var text = Pick(name, values, index, sensors);
        var numbers = Array.ConvertAll(text.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
        return text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null
            : numbers is [var x, var y, var z, var roll, var pitch, var yaw] && Array.TrueForAll(numbers, double.IsFinite)
                ? new(new(x, y, z), Quat.FromYaw(yaw) * Quat.FromRotationVector(new(0, pitch, 0)) * Quat.FromRotationVector(new(roll, 0, 0)))
            : throw new InputException($"{name} is {Spelling.Quote(text)}. Give auto, or six numbers with spaces between them: 'x y z roll pitch yaw', in m and rad.");
    }

    private static T Pick<T>(string name, IReadOnlyList<T> values, int index, List<SensorSettings> sensors) =>
        values.Count == 1 ? values[0]
        : values.Count == sensors.Count ? values[index]
        : throw new InputException($"{name} has {values.Count} values. Give one for all, or one for each of: {string.Join(", ", sensors.Select(sensor => sensor.Topic))}.");
}
