using ExtentTracker.Core;

namespace ExtentTracker.Ros.Parameters;

internal enum Detectable
{
    Auto,
    True,
    False,
}

/// <summary>Each list has one value for all lidars, or one for each of lidar_topics and then laser_scan_topics.</summary>
internal sealed record LidarOptions
{
    [Parameter("lidar.range_noise", "Standard deviation of a return's range; 0 takes a typical value.", Unit = "m", Min = 0, Max = 5)]
    public IReadOnlyList<double> RangeNoise { get; init; } = [0];

    [Parameter("lidar.time_field", "The field with each point's time: auto, its name, or none for a cloud that is already deskewed.")]
    public IReadOnlyList<string> TimeField { get; init; } = ["auto"];

    [Parameter("lidar.origin_frame", "The frame of the lidar itself, for a cloud that arrives in another. With auto, a cloud in the base or fixed frame comes from the highest frame named like a lidar.")]
    public IReadOnlyList<string> OriginFrame { get; init; } = ["auto"];

    [Parameter("lidar.planar", "Whether the lidar has one scan plane, and so sees no ground.")]
    public IReadOnlyList<Detectable> Planar { get; init; } = [Detectable.Auto];

    [Parameter("lidar.mounting", "The pose of the cloud's frame in the base frame, as 'x y z roll pitch yaw' in m and rad, or auto for the one in tf.")]
    public IReadOnlyList<string> Mounting { get; init; } = ["auto"];

    [Parameter("lidar.stamp_lag", "By how long the stamps are later than the measurements.", Unit = "s", Min = -1, Max = 1)]
    public IReadOnlyList<double> StampLag { get; init; } = [0];
}

/// <summary>Each list has one value for all radars, or one for each of radar_topics and then radar_scan_topics.</summary>
internal sealed record RadarOptions
{
    [Parameter("radar.range_noise", "Standard deviation of a return's range; 0 takes a typical value.", Unit = "m", Min = 0, Max = 10)]
    public IReadOnlyList<double> RangeNoise { get; init; } = [0];

    [Parameter("radar.bearing_noise", "Standard deviation of a return's bearing; 0 takes a typical value.", Unit = "rad", Min = 0, Max = 1)]
    public IReadOnlyList<double> BearingNoise { get; init; } = [0];

    [Parameter("radar.range_rate_noise", "Standard deviation of a return's Doppler speed; 0 takes a typical value.", Unit = "m/s", Min = 0, Max = 10)]
    public IReadOnlyList<double> RangeRateNoise { get; init; } = [0];

    [Parameter("radar.doppler_field", "The field with the Doppler speed in m/s: auto, its name, or none. Naming vx or vx_comp takes its vy too.")]
    public IReadOnlyList<string> DopplerField { get; init; } = ["auto"];

    [Parameter("radar.doppler_sign", "1 if Doppler is positive for what recedes, -1 if for what approaches.", Min = -1, Max = 1)]
    public IReadOnlyList<double> DopplerSign { get; init; } = [1];

    [Parameter("radar.doppler_compensated", "Whether the driver has removed the ego's motion from the Doppler speed. With auto, it has if the field's name contains comp.")]
    public IReadOnlyList<Detectable> DopplerCompensated { get; init; } = [Detectable.Auto];

    [Parameter("radar.doppler_limit", "The speed at which Doppler wraps around; 0 finds it from static returns once the ego goes faster.", Unit = "m/s", Min = 0, Max = 1000)]
    public IReadOnlyList<double> DopplerLimit { get; init; } = [0];

    [Parameter("radar.mounting", "As lidar.mounting.")]
    public IReadOnlyList<string> Mounting { get; init; } = ["auto"];

    [Parameter("radar.stamp_lag", "As lidar.stamp_lag.", Unit = "s", Min = -1, Max = 1)]
    public IReadOnlyList<double> StampLag { get; init; } = [0];
}
