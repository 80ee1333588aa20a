using System.Diagnostics;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Cyclone;
using ExtentTracker.Transports.Rcl;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Transports.Tests;

/// <summary>The nodes of one test, on one transport, in a namespace of their own.</summary>
internal sealed class Graph(string transport = "cyclone") : IDisposable
{
    private const uint WireDomain = 11;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static uint _domains;

    private readonly List<IDisposable> _parts = [];
    private readonly List<Action> _spins = [];

    public string Namespace { get; } = $"/test_{Guid.NewGuid():N}";

    /// <summary>Participants of one Cyclone domain bypass the network, so each gets a domain of its own that poses as the same one on the wire.</summary>
    public static CycloneSettings OverUdp()
    {
        var settings = CycloneSettings.Loopback(100 + (_domains++ % 100));
        return settings with { Config = $"{settings.Config},<Discovery><ExternalDomainId>{WireDomain}</ExternalDomainId></Discovery>" };
    }

    /// <summary>A node that is spun whenever the test waits, unless the test spins it by itself.</summary>
    public ITransport Open(string name, bool spin = true, params string[] remaps)
    {
        var node = Open(new TransportOptions(new(name, Namespace)) { Remaps = [.. remaps.Select(RemapRule.Parse)] });
        if (spin)
        {
            Spin(() => node.SpinOnce(TimeSpan.FromMilliseconds(2)));
        }

        return node;
    }

    public ITransport Open(TransportOptions options)
    {
        if (transport == "cyclone")
        {
            return Own(new CycloneTransport(options, OverUdp(), NullLogger.Instance));
        }

        Skip.IfNot(Librcl.TryLoad(), "No ROS 2 install is sourced");
        Skip.If(transport == "rcldotnet" && !File.Exists(Path.Combine(AppContext.BaseDirectory, "ExtentTracker.RclDotnet.dll")), "The tests were built without ros2_dotnet");
        Assert.Equal("1", Environment.GetEnvironmentVariable("ROS_LOCALHOST_ONLY"));
        return Own(TransportFactory.Open(transport, options, NullLogger.Instance));
    }

    public void Spin(Action once) => _spins.Add(once);

    /// <summary>Every message on a topic from now on.</summary>
    public static List<T> Listen<T>(ITransport node, string topic, Qos qos)
        where T : struct, IMessage
    {
        List<T> heard = [];
        node.Subscribe(topic, MessageType.Of<T>(), qos, payload => heard.Add(MessageReader.Read<T>(payload)));
        return heard;
    }

    public TResponse Call<TRequest, TResponse>(string service, TRequest request)
        where TRequest : struct, IMessage
        where TResponse : struct, IMessage
    {
        var type = new ServiceType(MessageType.Of<TRequest>(), MessageType.Of<TResponse>());
        var name = $"{Namespace}/{service}";
        using IServiceClient client = transport == "cyclone" ? new CycloneClient(name, type) : new RclClient(name, type);
        WaitUntil(() => client.IsReady);
        client.Send(MessageWriter.ToArray(request));
        byte[] response = null;
        WaitUntil(() => (response = client.TryTake()) is not null);
        return MessageReader.Read<TResponse>(response);
    }

    public void WaitUntil(Func<bool> holds)
    {
        for (var start = Stopwatch.GetTimestamp(); !holds();)
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, "What the test waits for did not happen.");
            foreach (var spin in _spins)
            {
                spin();
            }
        }
    }

    public void Settle(double seconds = 0.3)
    {
        var start = Stopwatch.GetTimestamp();
        WaitUntil(() => Stopwatch.GetElapsedTime(start).TotalSeconds > seconds);
    }

    public void Dispose() => _parts.ForEach(part => part.Dispose());

    private ITransport Own(ITransport node)
    {
        _parts.Add(node);
        return node;
    }
}
