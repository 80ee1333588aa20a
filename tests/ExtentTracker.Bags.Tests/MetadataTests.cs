using System.Text;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Tests;

public sealed class MetadataTests : BagTest
{
    private readonly List<Sample> _samples = Sample.Series();

    public MetadataTests()
    {
        Folder.Write("bag/b.mcap", Sample.Record("mcap-indexed", _samples[..30]));
        Folder.Write("bag/a.mcap", Sample.Record("mcap-indexed", _samples[30..]));
        Folder.Write("outside.mcap", Sample.Record("mcap-indexed", _samples));
    }

    [Theory]
    [InlineData("[b.mcap, a.mcap]")]
    [InlineData("[bag/b.mcap, bag/a.mcap]")]
    [InlineData("[b.mcap.zstd, ./a.mcap]")]
    [InlineData("[b.mcap, b.mcap, a.mcap]")]
    [InlineData("[/recordings/bag/b.mcap, ../bag/a.mcap]")]
    [InlineData("['C:\\bag\\b.mcap', /recordings/a.mcap.zstd]")]
    public void Files_are_read_in_the_listed_order(string files)
    {
        Assert.Equal(_samples, ReadListing(files));
        Assert.Equal(_samples, Read(Folder["bag/metadata.yaml"]));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("../outside.mcap")]
    [InlineData("x/../../outside.mcap")]
    [InlineData("..\\outside.mcap")]
    [InlineData("ROOT/outside.mcap")]
    [InlineData("up/outside.mcap")]
    public void A_path_cannot_leave_the_folder(string entry)
    {
        Directory.CreateSymbolicLink(Folder["bag/up"], "..");

        Assert.Contains("leads outside the bag's folder", Assert.Throws<InputException>(() => ReadListing($"['{entry.Replace("ROOT", Folder.Root)}']")).Message);
    }

    [Fact]
    public void A_path_that_leaves_the_folder_is_not_read_beside_those_that_stay()
    {
        Assert.Equal(_samples[..30], ReadListing("[b.mcap, ../outside.mcap]"));
        Assert.Contains("outside.mcap", Assert.Single(Warnings));
    }

    [Fact]
    public void A_missing_file_is_named_and_the_others_are_read()
    {
        Assert.Equal(_samples, ReadListing("[b.mcap, gone.mcap, a.mcap]"));
        Assert.Contains("gone.mcap", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("", 0, "is empty")]
    [InlineData("a: 'b", 1, "line 1")]
    [InlineData("a: b", 1, "no list")]
    [InlineData("rosbag2_bagfile_information: {relative_file_paths: [renamed.mcap]}", 1, "none of the files")]
    [InlineData("[", 1_000_000, "32")]
    [InlineData("- ", 1_000_000, "32")]
    [InlineData("# padding\n", 500_000, "4 MB")]
    public void Unusable_metadata_gives_way_to_the_files_in_the_folder(string text, int repeats, string reason)
    {
        Folder.Write("bag/metadata.yaml", Encoding.UTF8.GetBytes(new StringBuilder().Insert(0, text, repeats).ToString()));

        Assert.Equal(_samples.Count, Read(Folder["bag"]).Count);
        Assert.Contains(reason, Assert.Single(Warnings));
    }

    private List<Sample> ReadListing(string files)
    {
        File.WriteAllText(Folder["bag/metadata.yaml"], $"rosbag2_bagfile_information:\r\n  relative_file_paths: {files}\r\n", Encoding.Unicode);
        return Read(Folder["bag"]);
    }
}
