using System.Runtime.InteropServices;
using ExtentTracker.Ros.Transport;

namespace ExtentTracker.Transports.Rcl;

/// <summary>
/// Room for any of rcl's structs, whose sizes differ between distros. A large struct is returned through a pointer to
/// the caller's memory on both x64 and arm64, so declaring it larger than it is does no harm.
/// </summary>
internal unsafe struct Opaque
{
    // The largest is rcutils' error string.
    public const int Size = 1024;

    public fixed byte Bytes[Size];

    /// <summary>A zero-initialised rcl entity at a fixed address.</summary>
    public static nint Allocate() => (nint)NativeMemory.AllocZeroed(Size);

    public static void Free(nint entity) => NativeMemory.Free((void*)entity);
}

/// <summary><c>rcutils_allocator_t</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Allocator
{
    public nint Allocate;
    public delegate* unmanaged<void*, nint, void> Deallocate;
    public nint Reallocate;
    public nint ZeroAllocate;
    public nint State;
}

/// <summary><c>rmw_serialized_message_t</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct SerializedMessage
{
    public byte* Buffer;
    public nuint Length;
    public nuint Capacity;
    public Allocator Allocator;

    public readonly ReadOnlySpan<byte> Bytes => new(Buffer, (int)Length);

    /// <summary>One that the middleware may grow; it ends with <see cref="Free"/>.</summary>
    public static SerializedMessage Create()
    {
        SerializedMessage message = default;
        var allocator = Librcl.rcutils_get_default_allocator();
        Librcl.Check(Librcl.rcutils_uint8_array_init(&message, 256, &allocator), "allocate a message");
        return message;
    }

    /// <summary>A view of pinned bytes, for the middleware to read.</summary>
    public static SerializedMessage Over(byte* bytes, int length) => new()
    {
        Buffer = bytes,
        Length = (nuint)length,
        Capacity = (nuint)length,
        Allocator = Librcl.rcutils_get_default_allocator(),
    };

    public static void Free(SerializedMessage message) => _ = Librcl.rcutils_uint8_array_fini(&message);
}

/// <summary><c>rmw_qos_profile_t</c>, which is the first member of a publisher's, a subscription's and a service's options.</summary>
[StructLayout(LayoutKind.Explicit, Size = 88)]
internal struct QosProfile(Qos qos)
{
    public const int KeepLast = 1;
    public const int Reliable = 1;

    private const int BestEffort = 2;
    private const int TransientLocal = 1;
    private const int Volatile = 2;

    [FieldOffset(0)]
    public int History = KeepLast;

    [FieldOffset(8)]
    public nuint Depth = (nuint)qos.Depth;

    [FieldOffset(16)]
    public int Reliability = qos.Reliable ? Reliable : BestEffort;

    [FieldOffset(20)]
    public int Durability = qos.TransientLocal ? TransientLocal : Volatile;

    [FieldOffset(40)]
    public ulong LifespanSeconds = (ulong)qos.Lifespan.TotalSeconds;
}

/// <summary>The leading members of <c>rcl_subscription_options_t</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct SubscriptionOptions
{
    /// <summary>A middleware that has no unique network flows goes on without.</summary>
    public const int OptionallyRequired = 2;

    public QosProfile Qos;
    public Allocator Allocator;
    public nint MiddlewarePayload;
    public byte IgnoreLocalPublications;
    public int RequireUniqueNetworkFlow;
}

/// <summary><c>rmw_topic_endpoint_info_array_t</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct EndpointInfoArray
{
    public nuint Count;
    public byte* Items;
}
