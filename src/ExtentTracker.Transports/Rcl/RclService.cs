using ExtentTracker.Core;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Rcl.Librcl;

namespace ExtentTracker.Transports.Rcl;

/// <summary>A service. rcl has no serialised form of a call, so the middleware converts each one from and to its C struct.</summary>
internal sealed unsafe class RclService : IDisposable
{
    private readonly nint _node;
    private readonly ServiceHandler _handler;
    private readonly NativeMessage _request;
    private readonly NativeMessage _response;
    private bool _isWatched;

    public RclService(nint node, string name, ServiceType type, ServiceHandler handler)
    {
        (_node, _handler) = (node, handler);
        (_request, _response) = (new(type.Request.Name), new(type.Response.Name));
        var options = rcl_service_get_default_options();
        *(QosProfile*)&options = new(Qos.Parameters);
        Check(rcl_service_init(Handle, node, TypeSupport.OfService(type.Name), name, &options), $"offer the service {name}");
    }

    public nint Handle { get; } = Opaque.Allocate();

    /// <summary>Has the middleware call a native function whenever requests arrive. Only the first call counts.</summary>
    public void Watch(nint callback, nint argument)
    {
        if (!_isWatched)
        {
            _isWatched = true;
            Check(rcl_service_set_on_new_request_callback(Handle, callback, argument), "watch for requests");
        }
    }

    public void AnswerAll()
    {
        Opaque requestId;
        while (rcl_take_request(Handle, &requestId, _request.Handle) == Ok)
        {
            try
            {
                _response.Set(_handler(_request.Serialize()));
                Check(rcl_send_response(Handle, &requestId, _response.Handle), "answer a request");
            }
            catch (InputException)
            {
                // The request was unreadable or its client has gone; neither concerns the node.
            }
        }

        rcutils_reset_error();
    }

    public void Dispose()
    {
        _ = rcl_service_fini(Handle, _node);
        Opaque.Free(Handle);
        _request.Dispose();
        _response.Dispose();
    }
}
