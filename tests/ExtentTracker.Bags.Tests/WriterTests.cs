using ExtentTracker.Bags.Mcap;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;
using YamlDotNet.RepresentationModel;

namespace ExtentTracker.Bags.Tests;

public sealed class WriterTests : BagTest
{
    private readonly List<Sample> _samples = [.. Sample.Series(55).Select(sample => sample with { Topic = "/a" })];

    [Fact]
    public void The_metadata_has_each_topics_count_and_durability()
    {
        using (var writer = new BagWriter(Folder["out: 1"]))
        {
            var topic = writer.AddTopic("/a", Sample.Type, "string data");
            writer.AddTopic("/latched", Sample.Type, "string data", latched: true);
            _samples.ForEach(sample => writer.Write(topic, sample.Time, sample.Data));
        }

        var metadata = Parse(File.ReadAllText(Folder["out: 1/metadata.yaml"]))["rosbag2_bagfile_information"];
        var topics = ((YamlSequenceNode)metadata["topics_with_message_count"])
            .Select(topic => $"{topic["topic_metadata"]["name"]} {topic["message_count"]} {Parse(topic["topic_metadata"]["offered_qos_profiles"].ToString())[0]["durability"]}");
        Assert.Contains("offered_qos_profiles: \"- history: 1\\n", File.ReadAllText(Folder["out: 1/metadata.yaml"]));
        Assert.Equal(["/a 55 2", "/latched 0 1"], topics);
        Assert.Equal($"{_samples[^1].Time - _samples[0].Time}", metadata["duration"]["nanoseconds"].ToString());
        Assert.Equal(_samples, Read(Folder["out: 1"]));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_bag_that_is_never_closed_lacks_less_than_its_last_second()
    {
        using var writer = new BagWriter(Folder["out"]);
        var topic = writer.AddTopic("/a", Sample.Type, "string data");
        _samples.ForEach(sample => writer.Write(topic, sample.Time, sample.Data));

        Assert.Equal(_samples[..50], Read(Folder["out"]));
    }

    [Fact]
    public void A_full_disk_is_one_error_and_leaves_whole_chunks()
    {
        var disk = new SmallDisk(5000);
        var writer = new McapWriter(disk);
        var topic = writer.AddChannel("/a", Sample.Type, "string data", "");

        var failure = Assert.Throws<InputException>(() => _samples.ForEach(sample => writer.Write(topic, sample.Time, sample.Data)));
        writer.Dispose();

        Assert.Contains("No space left", failure.Message);
        Assert.Equal(_samples[..30], Read(disk.ToArray()));
    }

    private static YamlNode Parse(string text)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(text));
        return yaml.Documents[0].RootNode;
    }
}
