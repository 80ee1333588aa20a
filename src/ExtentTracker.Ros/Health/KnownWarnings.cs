namespace ExtentTracker.Ros.Health;

/// <summary>Everything that the pipeline warns of. docs/troubleshooting.md has a row for each.</summary>
internal static class KnownWarnings
{
    /// <summary>The subject of warnings that concern no one topic.</summary>
    public const string TrackerSubject = "tracker";

    public static readonly Warning BadMessage = new(
        "bad_message",
        "A message cannot be used and is skipped.",
        "Check the topic's type and the driver that publishes it.");

    public static readonly Warning NoData = new(
        "no_data",
        "No scan has arrived on any sensor topic.",
        "Set lidar_topics or radar_topics, or remap them, and check ROS_DOMAIN_ID and the publisher's QoS.");

    public static readonly Warning SensorStopped = new(
        "sensor_stopped",
        "The sensor has stopped; tracking goes on with any others.",
        "Check its driver and link, or raise input.sensor_timeout for a slow sensor.");

    public static readonly Warning MessagesLost = new(
        "messages_lost",
        "Messages were lost on their way to the node.",
        "Raise net.core.rmem_max, or publish reliably.");

    public static readonly Warning FallingBehind = new(
        "falling_behind",
        "Scans arrive faster than they are tracked, so only the newest is taken.",
        "Free some processor time, or lower segmentation.max_range or the scan rate.");

    public static readonly Warning LateScan = new(
        "late_scan",
        "A scan is older than one already tracked and is skipped.",
        "Synchronise the sensors' clocks, or raise input.reorder_wait.");

    public static readonly Warning RepeatedStamp = new(
        "repeated_stamp",
        "A scan has the stamp of the one before and is skipped.",
        "Check the driver's time source, and that the topic has one publisher.");

    public static readonly Warning StrayStamp = new(
        "stray_stamp",
        "A scan's stamp is far from the others and it is skipped.",
        "Put all sensors on one clock, and give all nodes the same use_sim_time.");

    public static readonly Warning TimeJump = new(
        "time_jump",
        "Time jumped, so tracking starts afresh.",
        "This is normal when a bag loops or a simulator restarts; otherwise check the clock's synchronisation.");

    public static readonly Warning ZeroStamp = new(
        "zero_stamp",
        "Scans have no stamp, so their time of arrival is used.",
        "Have the driver fill in header.stamp for better velocities.")
    { IsNotice = true };

    public static readonly Warning EmptyFrame = new(
        "empty_frame",
        "Scans have no frame, so the base frame is assumed.",
        "Have the driver fill in header.frame_id.")
    { IsNotice = true };

    public static readonly Warning NoBaseFrame = new(
        "no_base_frame",
        "tf does not place the base frame, so the first sensor stands in for the ego.",
        "Set base_frame to the vehicle's own frame.")
    { IsNotice = true };

    public static readonly Warning UnknownOrigin = new(
        "unknown_origin",
        "The cloud is not in its sensor's frame, and the sensor is assumed to sit at the base frame's origin.",
        "Set lidar.origin_frame, or subscribe to the cloud before it is transformed.")
    { IsNotice = true };

    public static readonly Warning NoDoppler = new(
        "no_doppler",
        "The radar cloud has no known Doppler field, so only positions are used.",
        "Name the field in radar.doppler_field, or set that to none.")
    { IsNotice = true };

    public static readonly Warning DopplerSign = new(
        "doppler_sign",
        "Static returns ahead of the moving ego seem to recede.",
        "Reverse radar.doppler_sign for this radar, or correct its mounting in tf.");

    public static readonly Warning DopplerCompensation = new(
        "doppler_compensation",
        "Most returns seem to move with the ego or against it, as if its motion were removed twice or not at all.",
        "Set radar.doppler_compensated to what the driver does.");

    public static readonly Warning NoTransform = new(
        "no_transform",
        "A scan cannot be placed in the fixed frame and is skipped.",
        "Publish the missing tf, or set fixed_frame and base_frame; with no odometry in tf, set ego_motion.");

    public static readonly Warning LateTransform = new(
        "late_transform",
        "Transforms lag behind the scans, so the ego's pose is extrapolated.",
        "Raise input.tf_timeout, or publish odometry sooner.");

    public static readonly Warning StaleTransform = new(
        "stale_transform",
        "The transforms exist, but come too late or have stopped, so a scan is skipped.",
        "Raise input.tf_timeout above their delay, and check that their publisher runs. With a Fast DDS profile of your own, receive by UDP as ros2.md says.");

    public static readonly Warning ClockMismatch = new(
        "clock_mismatch",
        "Scans and tf are on different clocks, so scans are skipped.",
        "Give the sensor's driver, the tf publishers and this node the same use_sim_time.");

    public static readonly Warning BadTransform = new(
        "bad_transform",
        "A transform is ignored.",
        "Correct the node that publishes it.");

    public static readonly Warning AssumedMounting = new(
        "assumed_mounting",
        "No transform gives the sensor's mounting, so it is assumed to sit at the odometry's child frame.",
        "Publish its mounting on /tf_static.")
    { IsNotice = true };

    public static readonly Warning LocalisationJump = new(
        "localisation_jump",
        "The ego's pose jumped, so tracking starts afresh.",
        "Set fixed_frame to a continuous frame, such as odom.");

    public static readonly Warning NoEgoVelocity = new(
        "no_ego_velocity",
        "Too few static radar returns give the ego's velocity, so the last one is kept.",
        "Check that the radar reports static returns with Doppler, or provide odometry.");

    public static readonly Warning TooManyTracks = new(
        "too_many_tracks",
        "There are more objects than max_tracks, and some are left out.",
        "Raise max_tracks, or lower segmentation.max_range.");

    public static readonly Warning FilterRestarted = new(
        "filter_restarted",
        "A track's filter diverged and was restarted.",
        "If it recurs, check the noise parameters, or choose another model.");

    public static readonly Warning InternalError = new(
        "internal_error",
        "The tracker failed on a scan and starts afresh.",
        "This is a defect: please report it with the message and, if you can, the bag.");

    public static readonly Warning IgnoredParameter = new(
        "ignored_parameter",
        "Parameters are passed over as meant for other nodes.",
        "If they are meant for this one, correct the name; replay takes a node's name from --node.")
    { IsNotice = true };

    public static readonly Warning AssumedNode = new(
        "assumed_node",
        "A parameter file addresses the tracker by another name or namespace, which replay has to guess.",
        "If the guess is wrong, give the node's full name with --node.")
    { IsNotice = true };
}
