using ExtentTracker.Bags.Mcap;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Tests;

public sealed class LimitTests : BagTest
{
    [Theory]
    [InlineData(BagLimits.ChunkBytes + 1L, "over the limit of 512 MiB")]
    [InlineData(long.MaxValue, "over the limit of 512 MiB")]
    [InlineData(BagLimits.ChunkBytes, "does not decompress to its stated size")]
    public void A_chunks_claimed_size_allocates_nothing(long claimed, string reason)
    {
        var file = SampleMcap.Start(["/a"]);
        SampleMcap.AddChunk(file, "zstd", Sample.Compress("zstd", new byte[100]), claimed);

        Assert.InRange(Allocated(() => Read(SampleMcap.Finish(file))), 0, BagLimits.MiB);
        Assert.Contains(reason, Assert.Single(Warnings));
    }

    [Fact]
    public void A_chunk_is_not_expanded_beyond_its_stated_size()
    {
        var file = SampleMcap.Start(["/a"]);
        SampleMcap.AddChunk(file, "zstd", Zeros(4096), 1000);

        Assert.InRange(Allocated(() => Read(SampleMcap.Finish(file))), 0, 2 * BagLimits.MiB);
        Assert.Contains("does not decompress to its stated size", Assert.Single(Warnings));
    }

    [Fact]
    public void A_message_that_expands_past_the_limit_is_refused_and_the_next_is_read()
    {
        var samples = Sample.Series(2);

        Assert.Equal([samples[1]], Read(Sample.Record("mcap-loose", [samples[0] with { Hex = Convert.ToHexString(Zeros(4096)) }, samples[1]])));
        Assert.Contains("over the limit of 256 MiB", Assert.Single(Warnings));
    }

    [Fact]
    public void A_chunk_of_countless_empty_messages_is_read_up_to_the_limit()
    {
        var (file, messages) = (SampleMcap.Start(["/a"]), new RecordBuffer());
        for (var i = 0; i <= BagLimits.ChunkMessages; i++)
        {
            messages.Begin(Opcode.Message).UInt16(0).UInt32(0).UInt64(0).UInt64(0).End();
        }

        SampleMcap.AddChunk(file, "zstd", Sample.Compress("zstd", messages.Written), messages.Length);
        using var bag = Bag.Open("sample", SampleMcap.Finish(file), Warnings.Add);

        Assert.Equal(BagLimits.ChunkMessages, bag.Topics[0].Count);
        Assert.Contains("limit of 1000000 messages", Assert.Single(Warnings));
    }

    [Fact]
    public void A_file_that_expands_past_the_limit_is_refused() =>
        Assert.Contains("1000 times its size", Assert.Throws<InputException>(() => Read(Zeros(4096))).Message);

    [Theory]
    [InlineData("CREATE VIEW messages AS WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r) SELECT i rowid, 0 topic_id, i timestamp, x'00' data FROM r")]
    [InlineData("CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data AS (zeroblob(200000000)))")]
    public void A_database_that_computes_its_messages_is_refused(string messages) =>
        Assert.Contains("no plain tables", Assert.Throws<InputException>(() => Read(SampleSqlite.Run(SampleSqlite.TopicsTable + messages))).Message);

    [Theory]
    [InlineData("mcap-indexed")]
    [InlineData("mcap-loose")]
    [InlineData("mcap-lz4")]
    [InlineData("ros1-none")]
    [InlineData("sqlite")]
    public void Reading_allocates_next_to_nothing_for_each_message(string format)
    {
        using var bag = Bag.Open(Folder.Write("long", Sample.Record(format, Sample.Series(400, bytes: 10_000))), Warnings.Add);
        using var messages = bag.Read(_ => true).GetEnumerator();
        Advance(200);

        Assert.InRange(Allocated(() => Advance(200)) / 200, 0, 100);

        void Advance(int count)
        {
            for (var i = 0; i < count; i++)
            {
                Assert.True(messages.MoveNext());
            }
        }
    }

    private static byte[] Zeros(int mebibytes)
    {
        var frame = Sample.Compress("zstd", new byte[BagLimits.MiB]);
        return [.. Enumerable.Repeat(frame, mebibytes).SelectMany(bytes => bytes)];
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
