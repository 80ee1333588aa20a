using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;
using ExtentTracker.Tests;
using YamlDotNet.RepresentationModel;

namespace ExtentTracker.Bags.Tests;

public sealed class FormatTests : BagTest
{
    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_message_is_counted_and_read_back(string format)
    {
        var samples = Sample.Series();
        using var bag = Bag.Open(Folder.Write("no extension?#%41", Sample.Record(format, samples)), Warnings.Add);

        Assert.Equal([("/a", Sample.Type, 30L), ("/b", Sample.Type, 30L)], bag.Topics.Select(topic => (topic.Name, topic.Type, topic.Count)));
        Assert.Equal((samples[0].Time, samples[^1].Time), (bag.StartTime, bag.EndTime));
        Assert.Equal(samples, Sample.ReadAll(bag));
        Assert.Equal(samples.Where(sample => sample.Topic == "/b"), bag.Read(topic => topic.Name == "/b").Select(Sample.Of));
        Assert.Equal(format == "ros1-active" ? 1 : 0, Warnings.Count);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Topics_written_one_after_another_are_read_in_time_order(string format)
    {
        var samples = Sample.Series();
        Assert.Equal(samples, Read(Sample.Record(format, [.. samples.OrderBy(sample => sample.Topic, StringComparer.Ordinal)])));
    }

    [Theory]
    [InlineData("mcap-indexed")]
    [InlineData("sqlite")]
    public void A_split_bag_compressed_by_file_is_read_in_numeric_order_without_metadata(string format)
    {
        var samples = Sample.Series();
        foreach (var (i, part) in samples.Chunk(5).Index())
        {
            Folder.Write($"split_{i}.{(format == "sqlite" ? "db3" : "mcap")}.zstd", Sample.Compress("zstd", Sample.Record(format, part)));
        }

        Assert.Equal(samples, Read(Folder.Root));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("mcap-plain")]
    [InlineData("sqlite")]
    public void Messages_compressed_one_by_one_are_expanded(string format)
    {
        var samples = Sample.Series();
        Assert.Equal(samples, Read(Sample.Record(format, [.. samples.Select(sample => sample with { Hex = Convert.ToHexString(Sample.Compress("zstd", sample.Data)) })])));
    }

    [Fact]
    public void A_killed_recorders_write_ahead_log_is_read()
    {
        var samples = Sample.Series();
        using (SampleSqlite.Connect(Folder["live.db3"], "PRAGMA journal_mode = WAL;" + SampleSqlite.Script(samples)))
        {
            File.Copy(Folder["live.db3"], Folder["killed.db3"]);
            File.Copy(Folder["live.db3-wal"], Folder["killed.db3-wal"]);
        }

        Assert.Equal(samples, Read(Folder["killed.db3"]));
    }

    [Fact]
    public void Reading_leaves_nothing_beside_a_database()
    {
        Assert.NotEmpty(Read(SampleSqlite.Run("PRAGMA journal_mode = WAL;" + SampleSqlite.Script(Sample.Series()))));
        Assert.Single(Directory.GetFiles(Folder.Root));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("plain text, long enough", "is not a bag")]
    [InlineData("#ROSBAG V1.2\n and so on", "version 2.0")]
    [InlineData("SQLite format 3\0 and no more", "is not a bag")]
    [InlineData("version https://git-lfs", "git lfs pull")]
    public void A_file_that_is_no_bag_is_refused_by_name(string contents, string reason)
    {
        var refusal = Assert.Throws<InputException>(() => Read(System.Text.Encoding.ASCII.GetBytes(contents)));
        Assert.Contains("sample.bag", refusal.Message);
        Assert.Contains(reason, refusal.Message);
    }

    [SkippableFact]
    public void Other_peoples_rosbag2_folders_have_the_counts_of_their_metadata()
    {
        var descriptions = Directory.GetFiles(TestData.Find("bags", "rosbag2"), "metadata.yaml", SearchOption.AllDirectories);
        Assert.NotEmpty(descriptions);
        foreach (var description in descriptions)
        {
            var yaml = new YamlStream();
            yaml.Load(new StringReader(File.ReadAllText(description)));
            var topics = (YamlSequenceNode)yaml.Documents[0].RootNode["rosbag2_bagfile_information"]["topics_with_message_count"];
            var expected = topics.ToDictionary(topic => topic["topic_metadata"]["name"].ToString(), topic => topic["message_count"].ToString());

            using var bag = Bag.Open(Path.GetDirectoryName(description).Replace("target_metadata/", ""), Warnings.Add);
            Assert.Equal(expected, bag.Topics.ToDictionary(topic => topic.Name, topic => $"{topic.Count}"));
            Assert.Equal(bag.Topics.Sum(topic => topic.Count), bag.Read(_ => true).Count(message => message.Data.Span is [0, 0 or 1, ..]));
        }

        Assert.Empty(Warnings);
    }

    [SkippableTheory]
    [InlineData("mcap-conformance", 10)]
    [InlineData("ros1", 8647)]
    public void One_recording_reads_the_same_in_each_of_its_forms(string folder, int count)
    {
        var forms = Directory.GetFiles(TestData.Find("bags", folder)).Select(Read).ToList();

        Assert.Equal(3, forms.Count);
        Assert.Equal(count, forms[0].Count);
        Assert.All(forms, form => Assert.Equal(forms[0], form));
        Assert.Empty(Warnings);
    }

    [SkippableTheory]
    [InlineData("ouster-os1.mcap", "/os1_cloud_node/points", 2)]
    [InlineData("ti-radar.bag", "/ti_mmwave/radar_scan_pcl", 412)]
    [InlineData("scale-cars-2d.bag", "/scan", 130)]
    public void A_sensor_bags_index_agrees_with_its_messages(string file, string sensor, int scans)
    {
        using var bag = Bag.Open(TestData.Find("bags", file), Warnings.Add);

        Assert.Equal(scans, bag.Topics.Single(topic => topic.Name == sensor).Count);
        Assert.All(bag.Read(_ => true).CountBy(message => message.Topic), read => Assert.Equal(read.Key.Count, read.Value));
        Assert.Empty(Warnings);
    }
}
