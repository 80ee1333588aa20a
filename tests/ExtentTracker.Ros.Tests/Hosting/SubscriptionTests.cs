using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Tests.Hosting;

public sealed class SubscriptionTests : IDisposable
{
    private const bool Reliable = true, BestEffort = false;

    private readonly FakeTransport _transport = new();
    private readonly List<int> _heard = [];

    public void Dispose() => _transport.Dispose();

    [Fact]
    public void Transforms_flow_while_the_reliable_reader_stalls_and_its_backlog_is_no_jump_in_time()
    {
        SubscribeToTf();
        SendTf(BestEffort, "base", 0, 2, 3, 14);
        SendTf(Reliable, "base", 0, 1, 2, 3, 13);
        Assert.Equal([0, 2, 3, 14, 13], _heard);
    }

    [Fact]
    public void A_publisher_that_only_the_reliable_reader_hears_is_not_judged_by_the_stamps_of_another()
    {
        SubscribeToTf();
        SendTf(BestEffort, "odom", 50);
        SendTf(Reliable, "base", 0, 1);
        Assert.Equal([50, 0, 1], _heard);
    }

    [Fact]
    public void Transforms_go_on_when_a_bag_loops()
    {
        SubscribeToTf();
        SendTf(BestEffort, "base", 99, 0);
        SendTf(Reliable, "base", 0, 1);
        Assert.Equal([99, 0, 0, 1], _heard);
    }

    [Theory]
    [InlineData(Reliable)]
    [InlineData(BestEffort)]
    public void A_new_publisher_is_heard_from_its_first_scan_and_then_keeps_one_reader(bool isReliable)
    {
        using var subscription = SubscribeToScans();
        _transport.Offer = new(PointCloud2Msg.TypeName, isReliable);
        _transport.Deliver(isReliable, [1]);
        subscription.Follow(_transport.Offer);
        Assert.Equal([1], _heard);
        Assert.Equal([isReliable], _transport.Reliabilities);

        subscription.Follow(default);
        Assert.Equal([BestEffort, Reliable], _transport.Reliabilities);
    }

    [Fact]
    public void In_an_opening_burst_best_effort_does_not_overtake_a_scan_that_is_being_repaired()
    {
        using var subscription = SubscribeToScans();
        _transport.Offer = new(PointCloud2Msg.TypeName, AllReliable: true);
        _transport.Deliver(BestEffort, [2]);
        _transport.Deliver(Reliable, [1]);
        _transport.Deliver(Reliable, [2]);
        Assert.Equal([1, 2], _heard);
    }

    [Fact]
    public void A_scan_that_both_readers_get_passes_once_even_after_one_has_closed()
    {
        using var subscription = SubscribeToScans();
        _transport.Deliver(BestEffort, [1]);
        subscription.Follow(new(PointCloud2Msg.TypeName, AllReliable: true));
        _transport.Deliver(Reliable, [1]);
        _transport.Deliver(Reliable, [2]);
        Assert.Equal([1, 2], _heard);
    }

    [Fact]
    public void Small_scans_pass_once_and_in_order_whichever_reader_stalls()
    {
        static byte[] Scan(int second) => MessageWriter.ToArray(new LaserScanMsg { Header = new(new(second, 0), "laser") });
        using var bypass = new Bypass(_transport, Topic.Of<LaserScanMsg>("scan", TopicRole.Sensor), 5, payload => _heard.Add(MessageReader.Read<TimeMsg>(payload).Sec));
        bypass.Merge(Scan(1));
        Array.ForEach([1, 2, 4, 5], second => _transport.Deliver(BestEffort, Scan(second)));
        Array.ForEach([2, 3, 4, 5, 6], second => bypass.Merge(Scan(second)));
        Assert.Equal([1, 2, 4, 5, 6], _heard);
    }

    private AdaptiveSubscription SubscribeToScans() => new(_transport, Topic.Of<PointCloud2Msg>("points", TopicRole.Sensor), 5, payload => _heard.Add(payload[0]));

    private void SubscribeToTf() => _ = new TfSubscription(
        _transport,
        Topic.Of<TfMsg>("/tf", TopicRole.Tf),
        payload => _heard.Add((int)(MessageReader.Read<TfMsg>(payload).Transforms[0].Header.Stamp.Nanoseconds / 100_000_000)));

    private void SendTf(bool reliable, string child, params long[] tenths)
    {
        foreach (var tenth in tenths)
        {
            _transport.Deliver(reliable, MessageWriter.ToArray(new TfMsg { Transforms = new(new TransformStampedMsg(HeaderMsg.At(tenth * 100_000_000, "map"), child, Pose.Identity)) }));
        }
    }
}
