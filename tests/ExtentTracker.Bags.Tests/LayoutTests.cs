using ExtentTracker.Bags.Storage;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Tests;

/// <summary>How a recording's files lie on the disk: behind links, side by side, or one after another.</summary>
public sealed class LayoutTests : BagTest
{
    private readonly List<Sample> _samples = Sample.Series();

    [Theory]
    [InlineData("deep/down/bag/bag_0")]
    [InlineData("deep/down/bag")]
    [InlineData("latest")]
    [InlineData("latest/bag_0")]
    public void Links_are_followed_to_a_file_a_folder_and_a_folders_files(string path)
    {
        Folder.Write("deep/store/blob", Sample.Record("mcap-indexed", _samples));
        Folder.Write("deep/down/bag/metadata.yaml", "rosbag2_bagfile_information: {relative_file_paths: [bag_0]}"u8.ToArray());
        File.CreateSymbolicLink(Folder["deep/down/bag/bag_0"], "../../store/blob");
        Directory.CreateSymbolicLink(Folder["latest"], "deep/down/bag");

        Assert.Equal(_samples, Read(Path.GetRelativePath(".", Folder[path])));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("nowhere")]
    [InlineData("bag_0.mcap")]
    public void A_link_that_leads_to_no_file_is_named_with_its_target(string target)
    {
        File.CreateSymbolicLink(Folder["bag_0.mcap"], target);
        Assert.Contains(target, Assert.Throws<InputException>(() => Read(Folder.Root)).Message);
    }

    [Theory]
    [InlineData("store/one-wal")]
    [InlineData("store/two")]
    public void A_linked_database_is_read_with_its_write_ahead_log(string log)
    {
        using (SampleSqlite.Connect(Folder["live.db3"], "PRAGMA journal_mode = WAL;" + SampleSqlite.Script(_samples)))
        {
            Folder.Write("store/one", File.ReadAllBytes(Folder["live.db3"]));
            Folder.Write(log, File.ReadAllBytes(Folder["live.db3-wal"]));
        }

        File.CreateSymbolicLink(Folder["linked.db3"], "store/one");
        if (log == "store/two")
        {
            File.CreateSymbolicLink(Folder["linked.db3-wal"], log);
        }

        Assert.Equal(_samples, Read(Folder["linked.db3"]));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("ros1-lz4")]
    public void Files_that_were_recorded_side_by_side_are_read_side_by_side(string format)
    {
        var (a, b) = (_samples.FindAll(sample => sample.Topic == "/a"), _samples.FindAll(sample => sample.Topic == "/b"));
        Folder.Write("a_0.bag", Sample.Record(format, a[..20]));
        Folder.Write("a_1.bag", Sample.Record(format, a[20..]));
        Folder.Write("b_0.bag.zstd", Sample.Compress("zstd", Sample.Record(format, b[..5])));
        Folder.Write("b_1.bag", Sample.Record(format, b[5..]));

        Assert.Equal(_samples, Read(Folder.Root));
    }

    [Fact]
    public void Two_recordings_of_the_same_topics_and_times_are_not_mixed()
    {
        Folder.Write("first.mcap", Sample.Record("mcap-indexed", _samples));
        Folder.Write("second.mcap", Sample.Record("mcap-indexed", _samples));

        Assert.Equal([.. _samples, .. _samples], Read(Folder.Root));
    }

    [Fact]
    public void A_topic_with_and_without_its_slash_is_one_topic()
    {
        using var bag = Bag.Open("sample", Sample.Record("ros1-none", _samples.ConvertAll(sample => sample.Topic == "/b" ? sample with { Topic = "a" } : sample)), Assert.Fail);
        Assert.Equal(("/a", 60), (Assert.Single(bag.Topics).Name, bag.Topics[0].Count));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_range_of_times_gives_just_its_messages(string format)
    {
        using var bag = Bag.Open(Folder.Write("sample.bag", Sample.Record(format, _samples)), Warnings.Add);
        Assert.Equal(_samples[15..42], bag.Read(_ => true, new TimeRange(_samples[15].Time, _samples[41].Time)).Select(Sample.Of));
    }
}
