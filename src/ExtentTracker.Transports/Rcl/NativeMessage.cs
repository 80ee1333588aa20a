using static ExtentTracker.Transports.Rcl.Librcl;

namespace ExtentTracker.Transports.Rcl;

/// <summary>A message as rosidl's C struct, which only the middleware looks into.</summary>
internal sealed unsafe class NativeMessage(string type) : IDisposable
{
    private readonly nint _typeSupport = TypeSupport.OfMessage(type);

    public nint Handle { get; private set; } = TypeSupport.CreateMessage(type);

    public byte[] Serialize()
    {
        var message = SerializedMessage.Create();
        try
        {
            Check(rmw_serialize(Handle, _typeSupport, &message), $"serialise {type}");
            return message.Bytes.ToArray();
        }
        finally
        {
            SerializedMessage.Free(message);
        }
    }

    public void Set(ReadOnlySpan<byte> payload)
    {
        // Some middlewares leak the sequences of a struct that is filled twice.
        Dispose();
        Handle = TypeSupport.CreateMessage(type);
        fixed (byte* bytes = payload)
        {
            var message = SerializedMessage.Over(bytes, payload.Length);
            Check(rmw_deserialize(&message, _typeSupport, Handle), $"read {type}");
        }
    }

    public void Dispose() => TypeSupport.DestroyMessage(type, Handle);
}
