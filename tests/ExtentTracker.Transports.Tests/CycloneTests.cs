using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Cyclone;
using ExtentTracker.Transports.Native;
using Microsoft.Extensions.Logging.Abstractions;
using static ExtentTracker.Transports.Cyclone.GraphAnnouncer;

namespace ExtentTracker.Transports.Tests;

public sealed class CycloneTests
{
    [Fact]
    public void The_type_hash_of_a_cloud_is_the_one_that_ROS_2_computes() =>
        Assert.Equal("RIHS01_9198cabf7da3796ae6fe19c4cb3bdd3525492988c70522628af5daa124bae2b5", TypeHash.Of(MessageType.Of<PointCloud2Msg>()));

    [Fact]
    public void A_missing_library_is_named_with_its_package()
    {
        var failure = Assert.Throws<InputException>(() => Ddsc.Load(["libddsc.so.missing"]));
        Assert.Contains("libddsc.so.missing", failure.Message);
        Assert.Contains("apt install", failure.Message);
    }

    [Theory]
    [InlineData(212992, true)]
    [InlineData(4194304, false)]
    public void Small_socket_buffers_get_a_warning_with_the_sysctl_line(long cap, bool warns) =>
        Assert.Equal(warns, SocketBuffers.Check(cap)?.Contains("sysctl -w net.core.rmem_max=") ?? false);

    [Theory]
    [InlineData("RMW_IMPLEMENTATION", "rmw_zenoh_cpp", false, "Zenoh")]
    [InlineData("ROS_DISCOVERY_SERVER", "127.0.0.1:11811", false, "discovery server")]
    [InlineData("ROS_SECURITY_ENABLE", "true", false, "in the clear")]
    [InlineData("RMW_IMPLEMENTATION", "rmw_fastrtps_cpp", true, "the package extent_tracker is not")]
    public void What_bare_Cyclone_cannot_give_is_warned_of(string variable, string value, bool isFallback, string warning) =>
        Assert.Contains(warning, Assert.Single(CycloneLimits.Check(name => name == variable ? value : null, isFallback)));

    [Theory]
    [InlineData("", 24)]
    [InlineData("ROS_DISTRO=humble", 24)]
    [InlineData("ROS_DISTRO=noetic", 24)]
    [InlineData("ROS_DISTRO=jazzy", 16)]
    [InlineData("ROS_DISTRO=rolling", 16)]
    [InlineData("ROS_DISTRO=humble EXTENT_TRACKER_GID_SIZE=16", 16)]
    public void The_size_of_a_gid_follows_the_distro(string environment, int size) => Assert.Equal(size, Settings(environment).GidSize);

    [Theory]
    [InlineData("ROS_LOCALHOST_ONLY=1 ROS_STATIC_PEERS=robot", "<NetworkInterface address=\"127.0.0.1\"/>", "robot")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", "<AllowMulticast>false", "<Tag>")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=OFF ROS_STATIC_PEERS=robot", "<Tag>", "robot")]
    [InlineData("ROS_STATIC_PEERS=robot;a\"<b", "<Peer address=\"robot\"/><Peer address=\"a&quot;&lt;b\"/>", "AllowMulticast")]
    [InlineData("CYCLONEDDS_URI=file://own.xml", "</CycloneDDS>,file://own.xml", "Peer")]
    public void Discovery_follows_the_environment(string environment, string present, string absent)
    {
        Assert.Contains(present, Settings(environment).Config);
        Assert.DoesNotContain(absent, Settings(environment).Config);
    }

    [Theory]
    [InlineData("ROS_DOMAIN_ID=233")]
    [InlineData("ROS_DOMAIN_ID=one")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=NEARBY")]
    [InlineData("EXTENT_TRACKER_GID_SIZE=20")]
    public void A_bad_variable_is_refused_by_name(string environment) =>
        Assert.Contains(environment.Split('=')[0], Assert.Throws<InputException>(() => Settings(environment)).Message);

    [Fact]
    public void The_node_and_its_endpoints_are_announced_with_gids_of_either_size()
    {
        AssertAnnounced<Gid16>(16);
        AssertAnnounced<Gid24>(24);
    }

    [Fact]
    public void A_damaged_message_is_refused_or_sent_but_never_read_past_its_end()
    {
        using var graph = new Graph();
        var publisher = graph.Open("talker").Advertise("topic", MessageType.Of<MarkerArrayMsg>(), Qos.Default);
        var whole = MessageWriter.ToArray(new MarkerArrayMsg { Markers = new(default, new() { Header = HeaderMsg.At(1, "odom"), Points = new(default, default) }) });
        for (var length = 0; length < whole.Length; length++)
        {
            Assert.Throws<InputException>(() => publisher.Publish(whole.AsSpan(0, length)));
        }

        var random = new Random(2);
        for (var trial = 0; trial < 5000; trial++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            Assert.True(Record.Exception(() => publisher.Publish(damaged)) is null or InputException);
        }
    }

    private static CycloneSettings Settings(string environment) =>
        CycloneSettings.FromEnvironment(name => environment.Split(' ').FirstOrDefault(entry => entry.StartsWith(name + "=", StringComparison.Ordinal))?[(name.Length + 1)..]);

    private static void AssertAnnounced<TGid>(int size)
        where TGid : unmanaged
    {
        using var graph = new Graph();
        using var node = new CycloneTransport(new(new("node", graph.Namespace)), Graph.OverUdp() with { GidSize = size }, NullLogger.Instance);
        node.Advertise("out", MessageType.Of<ClockMsg>(), Qos.Default);
        node.Serve("service", new(MessageType.Of<GetParametersRequest>(), MessageType.Of<GetParametersResponse>()), _ => []);
        using var observer = new Participant(Graph.OverUdp(), "/");
        var reader = observer.CreateReader(new("ros_discovery_info", MessageType.Of<ParticipantEntitiesMsg<TGid>>()), Qos.TfStatic);
        List<NodeEntitiesMsg<TGid>> nodes = [];
        graph.Spin(() =>
        {
            observer.Wait(TimeSpan.FromMilliseconds(10));
            reader.TakeAll(payload => nodes.AddRange(MessageReader.Read<ParticipantEntitiesMsg<TGid>>(payload).Nodes.Span));
        });
        graph.WaitUntil(() => nodes.Exists(listed => listed.Namespace == graph.Namespace));
        var own = nodes.Find(listed => listed.Namespace == graph.Namespace);
        Assert.Equal(("node", 1, 2), (own.Name, own.Readers.Count, own.Writers.Count));
    }
}
