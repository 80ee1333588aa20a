using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Transports.Tests;

public sealed class CycloneContract() : TransportContract("cyclone");

public sealed class RclContract() : TransportContract("rcl");

public sealed class RclDotnetContract() : TransportContract("rcldotnet");

/// <summary>What every transport does. Those that need a sourced ROS 2 install are skipped without one.</summary>
public abstract class TransportContract(string transport) : IDisposable
{
    private static readonly MessageType Clock = MessageType.Of<ClockMsg>();

    private readonly Graph _graph = new(transport);

    public void Dispose()
    {
        _graph.Dispose();
        GC.SuppressFinalize(this);
    }

    [SkippableFact]
    public void A_two_megabyte_cloud_arrives_byte_for_byte()
    {
        var data = new byte[2_000_001];
        new Random(1).NextBytes(data);
        AssertArrivesUnchanged(new PointCloud2Msg { Header = HeaderMsg.At(5, "lidar"), Fields = new(new("x", 0, 7, 1), new("ring", 4, 4, 1)), Data = new(data), IsDense = true });
    }

    [SkippableFact]
    public void Nested_and_empty_sequences_arrive_byte_for_byte()
    {
        var mesh = new MarkerMsg { Header = HeaderMsg.At(7, "odom"), Points = new([.. Enumerable.Range(0, 999).Select(i => new PointMsg(i, -i, 0.5))]), Colors = new(new ColorMsg(1, 0, 0, 1)) };
        mesh.Text.Append("Straße");
        AssertArrivesUnchanged(new MarkerArrayMsg { Markers = new([.. Enumerable.Range(0, 60).Select(i => i % 3 == 0 ? default : mesh with { Id = i })]) });
    }

    [SkippableFact]
    public void A_big_endian_message_keeps_its_values()
    {
        var heard = Graph.Listen<TfMsg>(_graph.Open("listener"), "topic", Qos.Default);
        var message = new TfMsg { Transforms = new(new TransformStampedMsg(HeaderMsg.At(3_000_000_001, "a"), "b", new(new(1, 2, 3), new(0, 0, 0, 1)))) };
        Connect(MessageType.Of<TfMsg>(), Qos.Default).Publish(new MessageWriter(bigEndian: true).Write(ref message).Span);
        _graph.WaitUntil(() => heard.Count == 1);
        Assert.Equal(MessageWriter.ToArray(message), MessageWriter.ToArray(heard[0]));
    }

    [SkippableFact]
    public void A_backlog_keeps_the_newest_in_order()
    {
        var listener = _graph.Open("listener", spin: false);
        var heard = Graph.Listen<ClockMsg>(listener, "topic", new(Reliable: true, Depth: 3));
        var publisher = Connect(Clock, Qos.Default);
        for (var second = 1; second <= 5; second++)
        {
            publisher.Publish(Tick(second));
        }

        _graph.Settle(1);
        listener.SpinOnce(TimeSpan.FromSeconds(1));
        Assert.Equal([3, 4, 5], heard.Select(tick => tick.Clock.Sec));
    }

    [SkippableFact]
    public void A_late_joiner_gets_the_transient_local_history()
    {
        var publisher = _graph.Open("talker").Advertise("topic", Clock, Qos.TfStatic);
        publisher.Publish(Tick(1));
        publisher.Publish(Tick(2));
        var heard = Graph.Listen<ClockMsg>(_graph.Open("listener"), "topic", Qos.TfStatic);
        _graph.WaitUntil(() => heard.Count == 2);
        Assert.Equal([1, 2], heard.Select(tick => tick.Clock.Sec));
    }

    [SkippableFact]
    public void Offers_follow_publishers_as_they_come_and_go()
    {
        var listener = _graph.Open("listener");
        var topic = listener.Resolve("topic");
        Assert.Null(listener.FindOffer(topic).Type);
        _graph.Open("reliable").Advertise("topic", Clock, Qos.Default);
        _graph.WaitUntil(() => listener.FindOffer(topic) == new TopicOffer(Clock.Name, AllReliable: true));
        var passing = _graph.Open("best_effort", spin: false);
        passing.Advertise("topic", Clock, Qos.SensorData);
        _graph.WaitUntil(() => listener.FindOffer(topic) == new TopicOffer(Clock.Name, AllReliable: false));
        passing.Dispose();
        _graph.WaitUntil(() => listener.FindOffer(topic) == new TopicOffer(Clock.Name, AllReliable: true));
    }

    [SkippableFact]
    public void A_closed_subscription_no_longer_counts()
    {
        var subscription = _graph.Open("listener").Subscribe("topic", Clock, Qos.Default, _ => Assert.Fail("It is closed."));
        var publisher = Connect(Clock, Qos.Default);
        subscription.Dispose();
        publisher.Publish(Tick(1));
        _graph.WaitUntil(() => publisher.SubscriberCount == 0);
    }

    [SkippableFact]
    public void A_service_answers_its_caller()
    {
        var type = new ServiceType(MessageType.Of<GetParametersRequest>(), MessageType.Of<GetParametersResponse>());
        _graph.Open("server").Serve("~/echo", type, request => MessageWriter.ToArray(new GetParametersResponse
        {
            Values = new(new ParameterValueMsg { DoubleValue = 2.5, StringArrayValue = MessageReader.Read<GetParametersRequest>(request).Names }),
        }));
        var response = _graph.Call<GetParametersRequest, GetParametersResponse>("server/echo", new() { Names = new("a", "", "bc") });
        Assert.Equal(2.5, response.Values[0].DoubleValue);
        Assert.Equal(["a", "", "bc"], response.Values[0].StringArrayValue.Span.ToArray());
    }

    [SkippableTheory]
    [InlineData("scan", "/ns/scan", "")]
    [InlineData("~/objects", "/ns/node/objects", "")]
    [InlineData("{node}/scan", "/ns/node/scan", "")]
    [InlineData("/tf", "/ns/tf", "/tf:=tf")]
    [InlineData("scan", "/b", "/ns/scan:=/b /b:=/c scan:=/d")]
    [InlineData("scan", "/mine", "other:scan:=/theirs node:scan:=/mine")]
    [InlineData("scan", "/topic", "rosservice://scan:=/service rostopic://scan:=/topic")]
    [InlineData("~/objects", "/robot/front/out", "__node:=front __ns:=/robot ~/objects:=~/out")]
    [InlineData("~/objects", "/new/front/objects", "node:__name:=front node:__ns:=/old front:__ns:=/new")]
    public void Names_are_expanded_and_remapped(string name, string expected, string rules)
    {
        Skip.If(transport == "rcldotnet" && rules != "", "rcldotnet takes its rules from the process's command line");
        var options = new TransportOptions(new("node", "/ns")) { Remaps = [.. rules.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(RemapRule.Parse)] };
        var node = _graph.Open(options);
        Assert.Equal(expected, node.Resolve(name));
        Assert.Equal(options.Node, node.Node);
    }

    [SkippableFact]
    public void A_malformed_name_is_refused_by_name()
    {
        var node = _graph.Open("node");
        Assert.Contains("3d points", Assert.Throws<InputException>(() => node.Advertise("3d points", Clock, Qos.Default)).Message);
    }

    private static byte[] Tick(int second) => MessageWriter.ToArray(new ClockMsg(new(second, 0)));

    private IPublisher Connect(MessageType type, Qos qos)
    {
        var publisher = _graph.Open("talker").Advertise("topic", type, qos);
        _graph.WaitUntil(() => publisher.SubscriberCount == 1);
        _graph.Settle(0.1);
        return publisher;
    }

    private void AssertArrivesUnchanged<T>(T message)
        where T : struct, IMessage
    {
        var sent = MessageWriter.ToArray(message);
        byte[] heard = null;
        _graph.Open("listener").Subscribe("topic", MessageType.Of<T>(), Qos.Default, payload => heard = payload.ToArray());
        Connect(MessageType.Of<T>(), Qos.Default).Publish(sent);
        _graph.WaitUntil(() => heard is not null);

        // RTPS pads to four bytes, and may say so in the header.
        Assert.InRange(heard.Length - sent.Length, 0, 3);
        Assert.True(sent.AsSpan(4).SequenceEqual(heard.AsSpan(4, sent.Length - 4)));
    }
}
