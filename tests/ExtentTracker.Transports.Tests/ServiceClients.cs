using System.Runtime.InteropServices;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Cyclone;
using ExtentTracker.Transports.Rcl;

namespace ExtentTracker.Transports.Tests;

/// <summary>The product only serves, so the tests bring their own clients.</summary>
internal interface IServiceClient : IDisposable
{
    bool IsReady { get; }

    void Send(byte[] request);

    byte[] TryTake();
}

/// <summary>Calls as rmw_cyclonedds does, but opens its reader only after the request has gone, as if discovery were slow.</summary>
internal sealed class CycloneClient : IServiceClient
{
    private const string Id = "clientid=1.2.3";

    private static readonly byte[] RequestId = [1, 2, 3, 4, 5, 6, 7, 8, 42, 0, 0, 0, 0, 0, 0, 0];

    private readonly Participant _participant = new(Graph.OverUdp(), "/");
    private readonly DdsWriter _requests;
    private readonly Lazy<DdsReader> _replies;
    private int _polls;

    public CycloneClient(string name, ServiceType type)
    {
        _requests = _participant.CreateWriter(new($"rq{name}Request", type.Request, Id), Qos.Default);
        _replies = new(() => _participant.CreateReader(new($"rr{name}Reply", type.Response, Id), Qos.Default));
    }

    public bool IsReady => _requests.SubscriberCount > 0;

    public void Send(byte[] request) => _requests.Publish([.. request[..4], .. RequestId, .. request[4..]]);

    public byte[] TryTake()
    {
        byte[] response = null;
        if (_polls++ > 3)
        {
            _replies.Value.TakeAll(reply =>
            {
                Assert.Equal(RequestId, reply[4..20]);
                response = [.. reply[..4], .. reply[20..]];
            });
        }

        return response;
    }

    public void Dispose() => _participant.Dispose();
}

internal sealed unsafe class RclClient : IServiceClient
{
    private readonly RclNode _node = new(new(new("client")));
    private readonly nint _handle = Opaque.Allocate();
    private readonly NativeMessage _request;
    private readonly NativeMessage _response;

    public RclClient(string name, ServiceType type)
    {
        (_request, _response) = (new(type.Request.Name), new(type.Response.Name));
        var options = ((delegate* unmanaged<Opaque>)Librcl.Export("rcl_client_get_default_options"))();
        var text = Marshal.StringToCoTaskMemUTF8(name);
        var init = (delegate* unmanaged<nint, nint, nint, nint, Opaque*, int>)Librcl.Export("rcl_client_init");
        Librcl.Check(init(_handle, _node.Handle, TypeSupport.OfService(type.Name), text, &options), "create a client");
        Marshal.FreeCoTaskMem(text);
    }

    public bool IsReady
    {
        get
        {
            byte isReady = 0;
            return Call("rcl_service_server_is_available", _node.Handle, _handle, (nint)(&isReady)) == Librcl.Ok && isReady != 0;
        }
    }

    public void Send(byte[] request)
    {
        long sequence;
        _request.Set(request);
        Librcl.Check(Call("rcl_send_request", _handle, _request.Handle, (nint)(&sequence)), "send a request");
    }

    public byte[] TryTake()
    {
        Opaque id;
        return Call("rcl_take_response", _handle, (nint)(&id), _response.Handle) == Librcl.Ok ? _response.Serialize() : null;
    }

    public void Dispose()
    {
        Call("rcl_client_fini", _handle, _node.Handle, 0);
        Opaque.Free(_handle);
        _request.Dispose();
        _response.Dispose();
        _node.Dispose();
    }

    private static int Call(string function, nint first, nint second, nint third) =>
        ((delegate* unmanaged<nint, nint, nint, int>)Librcl.Export(function))(first, second, third);
}
