using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Bags.Tests.Samples;

namespace ExtentTracker.Bags.Tests.Replaying;

public sealed class ReadAheadTests
{
    private static readonly BagTopic Topic = new(0, "/a", Sample.Type, BagTopic.Cdr);

    [Theory]
    [InlineData(0, 10)]
    [InlineData(512, 10)]
    [InlineData(700, 3000)]
    [InlineData(9, 300_000)]
    public void The_messages_are_those_of_a_plain_reading(int count, int bytes)
    {
        using var bag = Bag.Open("sample", Sample.Record("mcap-indexed", Sample.Series(count, bytes)), Assert.Fail);
        var plain = Sample.ReadAll(bag);
        using var reader = new ReadAhead(bag.Read(_ => true));

        Assert.Equal(plain, reader.Messages().Select(Sample.Of));
    }

    [Fact]
    public void The_next_cloud_is_read_while_this_one_is_in_use_and_no_further()
    {
        var produced = 0;
        var cloud = new byte[BagLimits.MiB];
        using (var reader = new ReadAhead(Enumerable.Range(0, 100).Select(_ => new BagMessage(Topic, Interlocked.Increment(ref produced), cloud))))
        {
            Assert.Equal(1, reader.Messages().First().LogTime);
            Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref produced) > 1, TimeSpan.FromMinutes(1)));
        }

        Assert.Equal(2, produced);
    }

    [Fact]
    public void A_failure_reaches_the_consumer_after_the_messages_before_it()
    {
        using var reader = new ReadAhead(Enumerable.Range(0, 9).Select(i => i < 5 ? new BagMessage(Topic, i, default) : throw new IOException()));
        var times = new List<long>();

        Assert.Throws<IOException>(() => times.AddRange(reader.Messages().Select(message => message.LogTime)));
        Assert.Equal([0, 1, 2, 3, 4], times);
    }
}
