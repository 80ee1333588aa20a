using ExtentTracker.Bags.Tests.Samples;

namespace ExtentTracker.Bags.Tests;

public sealed class DamageTests : BagTest
{
    [Theory]
    [MemberData(nameof(Formats))]
    public void A_cut_off_file_gives_what_came_before_the_cut_and_a_warning(string format)
    {
        var samples = Sample.Series(bytes: 3000);
        var file = Sample.Record(format, samples);

        var read = Read(file[..(file.Length * 6 / 10)]);

        Assert.InRange(read.Count, 30, 37);
        Assert.Equal(samples.Take(read.Count), read);
        Assert.Contains(Warnings, warning => warning.Contains("sample.bag: it is cut off") && warning.Contains("lost"));
    }

    [Fact]
    public void The_whole_messages_of_a_cut_off_chunk_are_saved()
    {
        var file = Sample.Record("mcap-zstd", Sample.Series(Sample.PerChunk, bytes: 200_000));
        Assert.InRange(Read(file[..(file.Length * 6 / 10)]).Count, 5, 6);
    }

    [Fact]
    public void A_cut_off_file_that_is_compressed_as_a_whole_gives_its_start()
    {
        var samples = Sample.Series(bytes: 30_000);
        var file = Sample.Compress("zstd", Sample.Record("mcap-loose", samples));

        var read = Read(file[..(file.Length / 2)]);

        Assert.InRange(read.Count, 24, 30);
        Assert.Equal(samples.Take(read.Count), read);
        Assert.Contains(Warnings, warning => warning.Contains("decompressed bytes is lost"));
    }

    [Theory]
    [InlineData("mcap-indexed")]
    [InlineData("mcap-plain")]
    [InlineData("mcap-zstd")]
    [InlineData("mcap-lz4")]
    [InlineData("ros1-lz4")]
    [InlineData("ros1-bz2")]
    public void A_bad_chunk_loses_only_its_own_messages(string format)
    {
        var samples = Sample.Series(bytes: 3000);
        var file = Sample.Record(format, samples);
        file.AsSpan(file.Length * 5 / 12, 40).Fill(0xFF);

        Assert.Equal([.. samples[..20], .. samples[30..]], Read(file));
        Assert.Matches(@"sample\.bag: .* in the chunk at byte \d+ are lost", Assert.Single(Warnings));
    }

    [Fact]
    public void With_an_index_the_warning_says_how_many_messages_and_when()
    {
        var file = Sample.Record("mcap-indexed", Sample.Series(bytes: 3000));
        file[file.Length * 5 / 12] ^= 1;

        Read(file);

        Assert.Contains("10 message(s) between 3.240 s and 4.248 s", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("mcap-zstd")]
    [InlineData("ros1-active")]
    public void Without_an_index_reading_resumes_at_the_next_chunk_after_a_hole(string format)
    {
        var samples = Sample.Series(bytes: 3000);
        var file = Sample.Record(format, samples);
        file.AsSpan(file.Length * 5 / 12, file.Length / 6).Clear();

        var read = Read(file);

        Assert.Equal(samples[..20], read[..20]);
        Assert.Equal(samples[^20..], read[^20..]);
        Assert.Contains(Warnings, warning => warning.Contains("the messages in bytes"));
    }

    [Theory]
    [InlineData("mcap-indexed")]
    [InlineData("ros1-none")]
    public void A_damaged_index_loses_no_message(string format)
    {
        var samples = Sample.Series();
        var file = Sample.Record(format, samples);
        file.AsSpan(file.Length - 250, 100).Fill(0xEE);

        Assert.Equal(samples, Read(file));
    }

    [Fact]
    public void A_damaged_database_page_loses_only_its_own_rows()
    {
        var samples = Sample.Series(bytes: 3000);
        var file = Sample.Record("sqlite", samples);
        file.AsSpan(30 * 4096, 4096).Fill(0xFF);

        var read = Read(file);

        Assert.Equal(samples.Count - 1, read.Count);
        Assert.Subset(samples.ToHashSet(), read.ToHashSet());
        Assert.Contains("lost", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData(3000)]
    [InlineData(9000)]
    public void A_database_cut_before_its_parent_pages_still_gives_its_rows(int bytes)
    {
        // With some 500 leaves the root page splits, and its new children are put at the end of the file.
        var samples = Sample.Series(2400, bytes);
        var file = Sample.Record("sqlite", samples);

        var read = Read(file[..(file.Length / 12)]);

        Assert.InRange(read.Count, 190, 200);
        Assert.Equal(samples.Take(read.Count), read);
        Assert.Contains($"all but {read.Count} messages", Assert.Single(Warnings));
    }

    [Fact]
    public void A_bad_file_of_a_split_bag_is_named_and_the_others_are_read()
    {
        var samples = Sample.Series();
        Folder.Write("split_0.mcap", new byte[100]);
        Folder.Write("split_1.mcap", Sample.Record("mcap-indexed", samples));

        Assert.Equal(samples, Read(Folder.Root));
        Assert.Contains("split_0.mcap is not a bag", Assert.Single(Warnings));
    }

    [Fact]
    public void Endless_damage_gives_a_bounded_number_of_warnings()
    {
        var file = SampleMcap.Start(["/a"]);
        for (var i = 0; i < 500; i++)
        {
            SampleMcap.AddChunk(file, "zstd", [1, 2, 3], 100);
        }

        Assert.Empty(Read(SampleMcap.Finish(file)));
        Assert.Equal(11, Warnings.Count);
    }
}
