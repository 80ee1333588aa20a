using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Tests.Replaying;

public sealed class ReplayPlanTests : BagTest
{
    private readonly ParameterSet _parameters = new();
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
    public void Without_any_ego_motion_it_tracks_in_the_sensors_frame_and_says_so()
    {
        Assert.Equal("lidar", Track(new SensorBag().Cloud("/points", "lidar")));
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
        _plan = new ReplayPlan(bag, _parameters);
        var replay = new BagReplay(bag, _plan, _parameters, NullLogger.Instance);
        var frames = new List<string>();
        replay.Pipeline.ScanProcessed += (in scan) => frames.Add(scan.FrameId);

        Assert.True(replay.Run(_ => { }, CancellationToken.None));
        Assert.Equal(_plan.Sensors.Sum(sensor => sensor.Topic.Count), frames.Count);
        Assert.Equal(_plan.OutputFrame, Assert.Single(frames.Distinct()));
        return frames[0];
    }
}
