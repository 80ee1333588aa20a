using System.Text.Json;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

public sealed class ReplayTests(StreetBag street) : IClassFixture<StreetBag>, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_no_options_it_says_what_it_chose_and_writes_a_line_for_each_lidar_scan()
    {
        var outcome = Launched.Run("replay", street.Path, "--tracks", _folder["t.jsonl"], "--stats", _folder["s.json"]).Succeeded();

        Assert.Empty(outcome.Output);
        Assert.Matches("(?s)Lidar /lidar/points.*Radar /radar/points.*fixed frame 'odom', base frame 'base_link'.*Preset car", outcome.Errors);
        var lines = StreetBag.Lines(_folder["t.jsonl"]);
        Assert.Equal(Enumerable.Range(0, StreetBag.Scans).Select(i => 1_700_000_000 + (i / 10m)), lines.Select(line => line.GetProperty("stamp").GetDecimal()));
        var car = Assert.Single(lines[^1].GetProperty("objects").EnumerateArray(), tracked => !tracked.GetProperty("stationary").GetBoolean());
        Assert.Equal(12 + (StreetBag.Speed * 3.9), car.GetProperty("x").GetDouble(), tolerance: 1);
        Assert.Equal(StreetBag.Speed, car.GetProperty("vx").GetDouble(), tolerance: 0.5);
        Assert.Subset(car.EnumerateObject().Select(key => key.Name).ToHashSet(), "id class x y z yaw vx vy length width height mode model".Split(' ').ToHashSet());

        var stats = JsonElement.Parse(File.ReadAllText(_folder["s.json"]));
        Assert.Equal((StreetBag.Scans, 0), (stats.GetProperty("scans").GetInt32(), stats.GetProperty("dropped").GetInt32()));
        Assert.All("segmentation tracking total".Split(' '), stage =>
        {
            var latency = stats.GetProperty("latency_ms").GetProperty(stage);
            Assert.InRange(latency.GetProperty("p99").GetDouble(), Math.Max(latency.GetProperty("p50").GetDouble(), 1e-3), latency.GetProperty("max").GetDouble());
        });
    }

    [Fact]
    public void Two_replays_give_the_same_bytes_whatever_the_locale_time_zone_and_other_outputs()
    {
        Launched.Run("replay", street.Path, "--tracks", _folder["a.jsonl"]).Succeeded();
        using var abroad = new Launched(
            "dotnet",
            [Launched.Tracker, "replay", street.File, "--tracks", _folder["b.jsonl"], "--out", _folder["out"], "--report", _folder["r.html"]],
            ("LC_ALL", "tr_TR.UTF-8"),
            ("TZ", "Asia/Kathmandu"),
            ("DOTNET_PROCESSOR_COUNT", "1"));
        abroad.Finish().Succeeded();

        Assert.Equal(File.ReadAllBytes(_folder["a.jsonl"]), File.ReadAllBytes(_folder["b.jsonl"]));
        Assert.Contains("</html>", File.ReadAllText(_folder["r.html"]));
    }

    [Fact]
    public void The_npm_readers_decode_every_message_of_an_out_bag_from_its_own_schemas()
    {
        string[] everything = ["meshes", "uncertainty", "autoware_objects", "detections", "segmented_cloud"];
        Launched.Run(["replay", street.Path, "--out", _folder["out"], "--tracks", _folder["t.jsonl"], .. everything.SelectMany(name => new[] { "-p", $"publish.{name}:=true" })]).Succeeded();

        using var peer = new Launched("node", [Path.Combine(TestData.Checkout, "tests/peers/npm/read-bag.js"), _folder["out/out_0.mcap"]]);
        var topics = JsonElement.Parse(peer.Finish().Succeeded().Output);

        Assert.All("objects markers autoware_objects detections".Split(' '), name => Assert.Equal(StreetBag.Scans, topics.GetProperty($"/extent_tracker/{name}").GetProperty("count").GetInt32()));
        Assert.All("/extent_tracker/segmented_cloud /diagnostics /tf /tf_static".Split(' '), name => Assert.NotEqual(0, topics.GetProperty(name).GetProperty("count").GetInt32()));
        Assert.Contains("durability: 1", topics.GetProperty("/tf_static").GetProperty("qos").GetString());
        Assert.Equal(Ids(StreetBag.Lines(_folder["t.jsonl"])[^1]), Ids(topics.GetProperty("/extent_tracker/objects").GetProperty("last")));

        static List<long> Ids(JsonElement scan) => [.. scan.GetProperty("objects").EnumerateArray().Select(tracked => tracked.GetProperty("id").GetInt64())];
    }

    [Fact]
    public void An_override_beats_a_parameter_file()
    {
        File.WriteAllText(_folder["p.yaml"], "extent_tracker:\n  ros__parameters:\n    model: vista\n    radar_topics: []\n");

        var outcome = Launched.Run("replay", street.Path, "-p", "model:=random_matrix", "--params-file", _folder["p.yaml"], "--tracks", _folder["t.jsonl"]).Succeeded();

        Assert.DoesNotContain("Radar", outcome.Errors);
        Assert.Equal(["random_matrix"], StreetBag.Lines(_folder["t.jsonl"])[^1].GetProperty("objects").EnumerateArray().Select(tracked => tracked.GetProperty("model").GetString()).Distinct());
    }

    [Fact]
    public void A_cut_off_bag_is_tracked_as_far_as_it_goes_with_a_warning()
    {
        var whole = File.ReadAllBytes(street.File);

        var outcome = Launched.Run("replay", _folder.Write("cut.mcap", whole[..(whole.Length / 2)]), "--tracks", _folder["t.jsonl"]).Succeeded();

        Assert.Matches(@"warning: .*cut\.mcap: it is cut off.*lost", outcome.Errors);
        Assert.InRange(StreetBag.Lines(_folder["t.jsonl"]).Count, 17, 21);
    }

    [Fact]
    public void Info_lists_the_topics_as_json()
    {
        var topics = JsonElement.Parse(Launched.Run("info", street.Path, "--json").Succeeded().Output).GetProperty("topics").EnumerateArray();

        var lidar = topics.Single(topic => topic.GetProperty("name").GetString() == "/lidar/points");
        Assert.Equal(("sensor_msgs/msg/PointCloud2", StreetBag.Scans), (lidar.GetProperty("type").GetString(), lidar.GetProperty("count").GetInt32()));
    }

    [Fact]
    public void A_bag_ten_times_as_long_takes_the_same_memory_and_allocates_under_a_kilobyte_a_scan()
    {
        StreetBag.Record(_folder["long"], StreetBag.Scans);

        var (brief, lengthy) = (Stats(street.Path), Stats(_folder["long"]));

        Assert.InRange(lengthy.GetProperty("peak_resident_bytes").GetDouble() / brief.GetProperty("peak_resident_bytes").GetDouble(), 0.9, 1.1);
        Assert.InRange(lengthy.GetProperty("allocated_bytes_per_scan").GetInt64(), 0, 1000);

        JsonElement Stats(string bag) => JsonElement.Parse(Launched.Run("replay", bag, "--stats", "/dev/stdout", "--tracks", "/dev/null").Succeeded().Output);
    }

    [SkippableTheory]
    [InlineData("parked-street")]
    [InlineData("motorway-radar")]
    public void The_second_half_of_a_drive_allocates_next_to_nothing(string recording)
    {
        var stats = JsonElement.Parse(Launched.Run("replay", TestData.Find("recordings", recording), "--stats", "/dev/stdout").Succeeded().Output);

        // Less than the smallest object. The figure includes the bag's reader.
        Assert.InRange(stats.GetProperty("allocated_bytes_per_scan").GetInt64(), 0, 23);
    }

    [SkippableTheory]
    [InlineData("simulated")]
    [InlineData("parked-street")]
    [InlineData("motorway-radar")]
    public void The_warm_up_leaves_the_scans_next_to_nothing_to_compile(string recording)
    {
        Skip.IfNot(Launched.Tracker.Contains("release", StringComparison.Ordinal), "Only a release build is compiled ahead of time.");
        var bag = recording == "simulated" ? street.Path : TestData.Find("recordings", recording);

        var stats = JsonElement.Parse(Launched.Run("replay", bag, "--stats", "/dev/stdout").Succeeded().Output);

        // Not zero, because which of the runtime's own methods come precompiled depends on the processor.
        Assert.InRange(stats.GetProperty("compiled_methods").GetInt64(), 0, 3);
    }
}
