using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Tests.Replaying;

public sealed class ReplayPlanTests : BagTest
{
    private readonly ParameterSet _parameters = new();
    private Excerpt _excerpt = new();
    private ReplayPlan _plan;

    private NodeOptions Options => _parameters.Options;

    [Fact]
    public void Radar_is_told_from_lidar_by_its_doppler_field_or_its_name()
    {
        Track(Car().Cloud("/a", "top", "x y z range_rate").Cloud("/front_radar", "front").Cloud("/fmcw", "rear", "x y z velocity", points: 25_000, scans: 3));

        Assert.Equal(["/fmcw"], Options.LidarTopics);
        Assert.Equal(["/a", "/front_radar"], Options.RadarTopics);
    }

    [Fact]
    public void Clouds_made_from_other_clouds_are_left_out()
    {
        Track(Car().Cloud("/raw", "top", points: 500).Cloud("/filtered", "top").Cloud("/second", "rear").Cloud("/registered", "odom", points: 900)
            .Cloud("/map", "front", scans: 1).Laser("/scan", "front", 30).Cloud("/other_car", "elsewhere", points: 900));

        Assert.Equal(["/raw", "/second"], Options.LidarTopics);
        Assert.Empty(Options.LaserScanTopics);
        Assert.Equal(5, _plan.Choices.Count(choice => choice.StartsWith("Left out", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_users_lists_hold_and_an_empty_one_turns_its_sensors_off()
    {
        Track(Car().Cloud("/raw", "top", points: 500).Cloud("/filtered", "top").Cloud("/radar", "front"), "lidar_topics:=[filtered]", "radar_topics:=[]");

        Assert.Equal(["/filtered"], Options.LidarTopics);
        Assert.Empty(Options.RadarTopics);
    }

    [Fact]
    public void Turning_the_lidar_off_does_not_bring_in_its_laser_scan()
    {
        Track(Car().Cloud("/raw", "top").Laser("/scan", "top", 30).Cloud("/radar", "front"), "lidar_topics:=[]");
        Assert.Equal("/radar", Assert.Single(_plan.Sensors).Topic.Name);
    }

    [Fact]
    public void Default_topics_out_of_a_parameter_file_give_way_to_the_bags()
    {
        Track(Car().Cloud("/velodyne_points", "top"), "lidar_topics:=[lidar/points]", "radar_topics:=[radar/points]");

        Assert.Equal(["/velodyne_points"], Options.LidarTopics);
        Assert.Empty(_plan.Warnings);
    }

    [Fact]
    public void A_mistyped_topic_is_refused_with_those_that_there_are()
    {
        var refusal = Assert.Throws<InputException>(() => Track(Car().Cloud("/points", "top"), "lidar_topics:=[/pionts]"));
        Assert.Matches("/pionts cannot be tracked.*/points", refusal.Message);
    }

    [Fact]
    public void A_broken_topic_beside_a_sound_one_is_a_warning()
    {
        Track(Car().Cloud("/good", "top").Cloud("/bad", "rear", "a y z"));
        Assert.Equal((ReplayWarnings.UnusableTopic, "/bad"), _plan.Warnings.Select(found => (found.Warning, found.Subject)).Single());
    }

    [Theory]
    [InlineData("map odom base_link", "odom", "base_link")]
    [InlineData("map base_footprint", "map", "base_footprint")]
    [InlineData("world r1/odom r1/base_link", "r1/odom", "r1/base_link")]
    [InlineData("/camera_init /body", "camera_init", "body")]
    public void Frames_are_found_by_name_or_by_what_moves(string chain, string fixedFrame, string baseFrame)
    {
        var frames = chain.Split(' ');
        var bag = new SensorBag().Cloud("/points", "lidar").Mounted(frames[^1], "lidar");
        Track(frames.Zip(frames[1..]).Aggregate(bag, (built, link) => built.Moving(link.First, link.Second)));

        Assert.Equal((EgoMotion.Tf, fixedFrame, baseFrame), (Options.EgoMotion, Options.FixedFrame, Options.BaseFrame));
    }

    [Fact]
    public void A_cloud_that_is_already_in_the_fixed_frame_is_tracked_there()
    {
        Track(Car().Cloud("/registered", "odom"));
        Assert.Equal((EgoMotion.Tf, "odom", "base_link"), (Options.EgoMotion, Options.FixedFrame, Options.BaseFrame));
    }

    [Theory]
    [InlineData("map base_link velodyne_top_base_link", "base_link")]
    [InlineData("map base_link sensor_kit_base_link velodyne_top_base_link", "base_link")]
    [InlineData("odom base_footprint velodyne/base_link", "base_footprint")]
    [InlineData("odom chassis top_base_link", "chassis")]
    [InlineData("odom r1_base_footprint r1_base_link r1_lidar_base_link", "r1_base_link")]
    [InlineData("r1/odom r1/stabilised r1/base_link r1/mast_base_link", "r1/base_link")]
    public void A_sensors_bracket_is_not_taken_for_the_base(string chain, string baseFrame)
    {
        var frames = chain.Split(' ');
        var bag = new SensorBag().Cloud("/points", "lidar").Moving(frames[0], frames[1]).Mounted(frames[^1], "lidar");
        Track(frames[1..].Zip(frames[2..]).Aggregate(bag, (built, link) => built.Mounted(link.First, link.Second)));

        Assert.Equal(baseFrame, Options.BaseFrame);
    }

    [Fact]
    public void A_cloud_in_its_brackets_frame_is_a_sensor_of_its_own()
    {
        Track(Car().Mounted("base_link", "left_base_link").Cloud("/top", "top").Cloud("/left", "left_base_link").Cloud("/merged", "base_link", points: 400));
        Assert.Equal(["/left", "/top"], Options.LidarTopics);
    }

    [Theory]
    [InlineData("odom", 90, 1)]
    [InlineData("base_link", 200, 0)]
    public void A_laser_scan_wins_over_its_own_projection(string frame, int points, float height)
    {
        Track(Car().Laser("/scan", "front", 4).Cloud("/projected", frame, points: points, range: 4, height: height, shift: 50));
        Assert.Equal(("/scan", "indoor"), (Assert.Single(_plan.Sensors).Topic.Name, Options.Preset));
    }

    [Fact]
    public void A_3d_cloud_in_the_base_frame_wins_over_a_laser_scan()
    {
        Track(Car().Laser("/scan", "front", 30).Cloud("/merged", "base_link"));
        Assert.Equal("/merged", Assert.Single(_plan.Sensors).Topic.Name);
    }

    [Theory]
    [InlineData("camera_init")]
    [InlineData("start")]
    public void A_slam_systems_cloud_is_taken_once_and_in_the_moving_frame(string world)
    {
        Track(new SensorBag().Moving(world, "body").Cloud("/registered", world, points: 300).Cloud("/registered_body", "body"));
        Assert.Equal(("/registered_body", EgoMotion.Tf, world, "body"), (Assert.Single(Options.LidarTopics), Options.EgoMotion, Options.FixedFrame, Options.BaseFrame));
    }

    [Fact]
    public void A_slam_systems_cloud_in_its_world_alone_has_ego_motion_and_the_preset_of_its_size()
    {
        Track(new SensorBag().Moving("camera_init", "body").Cloud("/registered", "camera_init", range: 5, shift: 12));
        Assert.Equal((EgoMotion.Tf, "camera_init", "body", "indoor"), (Options.EgoMotion, Options.FixedFrame, Options.BaseFrame, Options.Preset));
    }

    [Fact]
    public void Two_mountings_of_one_sensor_are_warned_of()
    {
        Track(Car().Cloud("/points", "top").Mounted("base_link", "top", x: 1.2).Mounted("base_link", "rear", x: 5));
        Assert.Equal((ReplayWarnings.ConflictingMounting, "top", ""), Assert.Single(_plan.Warnings));
    }

    [Fact]
    public void Drivers_own_messages_are_lidars_unless_their_cloud_is_there_too()
    {
        Track(Car().Mounted("base_link", "velodyne").Livox("/livox", "front").Velodyne("/packets", 0x22).Velodyne("/vls", 0xA1).Cloud("/points", "velodyne"));

        Assert.Equal(["/points", "/livox"], Options.LidarTopics);
        Assert.Empty(_plan.Warnings);
    }

    [Theory]
    [InlineData("/os1_node/imu_packets", "/os1_node/lidar_packets", "ouster_ros/msg/PacketMsg", "ouster_ros")]
    [InlineData("/rslidar_packets_difop", "/rslidar_packets", "rslidar_msg/msg/RslidarPacket", "rslidar_sdk")]
    [InlineData("/lidar_packets_loss", "/lidar_packets", "hesai_ros_driver/msg/UdpFrame", "hesai_ros_driver")]
    public void Other_makers_packets_are_refused_with_the_lidars_topic_and_its_tool(string sideline, string topic, string type, string tool)
    {
        var refusal = Assert.Throws<InputException>(() => Track(new SensorBag().Opaque(sideline, type, 100).Opaque(topic, type, 10)));
        Assert.Contains($"on {topic} into PointCloud2 with {tool}", refusal.Message);
    }

    [Fact]
    public void Named_topics_are_the_only_ones_and_keep_their_kind()
    {
        _excerpt = new() { Topics = ["filtered", "/radar"] };
        Track(Car().Cloud("/raw", "top", points: 500).Cloud("/filtered", "top").Cloud("/radar", "front").Cloud("/other_radar", "rear"));

        Assert.Equal(("/filtered", "/radar"), (Assert.Single(Options.LidarTopics), Assert.Single(Options.RadarTopics)));
    }

    [Fact]
    public void A_late_part_of_a_bag_has_the_mountings_from_its_start()
    {
        _excerpt = new() { Start = 60 };
        Track(Car().Cloud("/stopped", "rear").After(60_000_000_000).Moving("odom", "base_link").Cloud("/points", "top"));

        Assert.Equal(("/points", EgoMotion.Tf), (Assert.Single(Options.LidarTopics), Options.EgoMotion));
    }

    [Fact]
    public void A_robots_own_tf_is_taken_from_its_namespace()
    {
        Track(new SensorBag().Cloud("/r1/points", "lidar").Mounted("base_link", "lidar", "/r1/tf").Moving("odom", "base_link", "/r1/tf").Moving("odom", "base_link", "/r2/tf"));
        Assert.Equal("/r1/tf", Assert.Single(_plan.Frames.Topics).Name);
    }

    [Fact]
    public void A_mounting_that_was_recorded_late_holds_from_the_first_scan() =>
        Track(new SensorBag().Cloud("/points", "lidar").Moving("odom", "base_link").Mounted("base_link", "lidar", delay: 2_000_000_000));

    [Fact]
    public void Without_odometry_in_tf_the_vehicles_own_odometry_topic_is_used()
    {
        Track(new SensorBag().Cloud("/points", "lidar").Mounted("body", "lidar").Odometry("/a/odom", "utm", "other").Odometry("/b/odom", "utm", "body"));
        Assert.Equal((EgoMotion.Odometry, "/b/odom", "utm", "body"), (Options.EgoMotion, Options.OdometryTopic, Options.FixedFrame, Options.BaseFrame));
    }

    [Fact]
    public void Without_any_odometry_a_radar_gives_the_ego_motion()
    {
        Track(new SensorBag().Cloud("/points", "radar", "x y z doppler"));
        Assert.Equal(EgoMotion.Radar, Options.EgoMotion);
    }

    [Fact]
    public void Without_any_ego_motion_a_lidar_gives_it_with_no_warning()
    {
        Assert.Equal("odom", Track(new SensorBag().Cloud("/points", "lidar")));
        Assert.Equal(EgoMotion.Lidar, Options.EgoMotion);
        Assert.Empty(_plan.Warnings);
    }

    [Fact]
    public void Told_that_there_is_no_ego_motion_it_tracks_in_the_sensors_frame() =>
        Assert.Equal("lidar", Track(new SensorBag().Cloud("/points", "lidar"), "ego_motion:=none"));

    [Fact]
    public void A_radar_without_doppler_is_tracked_in_its_own_frame_with_a_warning()
    {
        Assert.Equal("radar", Track(new SensorBag().Cloud("/radar/points", "radar"), "radar_topics:=[/radar/points]"));
        Assert.Equal(ReplayWarnings.NoEgoMotion, Assert.Single(_plan.Warnings).Warning);
    }

    [Theory]
    [InlineData(5, "use_sim_time:=false", "indoor")]
    [InlineData(5, "preset:=car", "car")]
    [InlineData(40, "use_sim_time:=false", "car")]
    public void A_small_scene_gets_the_indoor_preset_unless_the_user_chose(float range, string given, string preset)
    {
        Track(Car().Laser("/scan", "front", range), given);
        Assert.Equal(preset, Options.Preset);
    }

    private static SensorBag Car() => new SensorBag().Moving("odom", "base_link").Mounted("base_link", "top").Mounted("base_link", "front").Mounted("base_link", "rear");

    // Checks that the pipeline accepts the plan and takes every scan, and returns the frame of its output.
    private string Track(SensorBag recording, params string[] overrides)
    {
        Array.ForEach(overrides, _parameters.Override);
        using var bag = Bag.Open(recording.Save(Folder["bag"]), Warnings.Add);
        _plan = new ReplayPlan(bag, _parameters, _excerpt);
        var replay = new BagReplay(bag, _plan, _parameters, NullLogger.Instance);
        var frames = new List<string>();
        replay.Pipeline.ScanProcessed += (in scan) => frames.Add(scan.FrameId);

        Assert.True(replay.Run(_ => { }, CancellationToken.None));
        Assert.Equal(_plan.Sensors.Sum(sensor => sensor.Topic.Count), frames.Count);
        Assert.Equal(_plan.OutputFrame, Assert.Single(frames.Distinct()));
        return frames[0];
    }
}
