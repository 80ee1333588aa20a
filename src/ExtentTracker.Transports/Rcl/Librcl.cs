using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Transports.Native;

namespace ExtentTracker.Transports.Rcl;

/// <summary>
/// The part of rcl's C API that we use, under its own names, with what it needs of rmw and rcutils, which librcl links.
/// Only the leading members of a struct are declared: those are the same from Humble on.
/// </summary>
internal static unsafe partial class Librcl
{
    public const int Ok = 0;
    public const int Timeout = 2;

    private const string Library = "rcl";

    public static bool TryLoad() => NativeLibraries.TryBind(Library, "librcl.so");

    public static nint Export(string symbol) => NativeLibraries.Export(Library, symbol);

    public static void Check(int result, string action)
    {
        if (result != Ok)
        {
            throw new InputException($"ROS 2 could not {action}: {TakeError()}");
        }
    }

    /// <summary>This thread's error text, which is then cleared.</summary>
    public static string TakeError()
    {
        var error = rcutils_get_error_string();
        rcutils_reset_error();
        return Marshal.PtrToStringUTF8((nint)(&error))!;
    }

    [LibraryImport(Library)]
    public static partial Opaque rcutils_get_error_string();

    [LibraryImport(Library)]
    public static partial void rcutils_reset_error();

    [LibraryImport(Library)]
    public static partial Allocator rcutils_get_default_allocator();

    [LibraryImport(Library)]
    public static partial int rcutils_uint8_array_init(SerializedMessage* message, nuint capacity, Allocator* allocator);

    [LibraryImport(Library)]
    public static partial int rcutils_uint8_array_fini(SerializedMessage* message);

    [LibraryImport(Library)]
    public static partial nint rmw_get_implementation_identifier();

    [LibraryImport(Library)]
    public static partial int rmw_serialize(nint message, nint typeSupport, SerializedMessage* bytes);

    [LibraryImport(Library)]
    public static partial int rmw_deserialize(SerializedMessage* bytes, nint typeSupport, nint message);

    [LibraryImport(Library)]
    public static partial int rmw_topic_endpoint_info_set_qos_profile(Opaque* info, QosProfile* qos);

    [LibraryImport(Library)]
    public static partial int rmw_topic_endpoint_info_array_fini(EndpointInfoArray* infos, Allocator* allocator);

    [LibraryImport(Library)]
    public static partial int rcl_init_options_init(Opaque* options, Allocator allocator);

    [LibraryImport(Library)]
    public static partial int rcl_init_options_fini(Opaque* options);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_init(int count, string[] arguments, Opaque* options, nint context);

    [LibraryImport(Library)]
    public static partial int rcl_shutdown(nint context);

    [LibraryImport(Library)]
    public static partial int rcl_context_fini(nint context);

    [LibraryImport(Library)]
    public static partial Opaque rcl_node_get_default_options();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_node_init(nint node, string name, string space, nint context, Opaque* options);

    [LibraryImport(Library)]
    public static partial int rcl_node_fini(nint node);

    [LibraryImport(Library)]
    public static partial nint rcl_node_get_name(nint node);

    [LibraryImport(Library)]
    public static partial nint rcl_node_get_namespace(nint node);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_node_resolve_name(nint node, string name, Allocator allocator, byte isService, byte onlyExpand, byte** resolved);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_get_publishers_info_by_topic(nint node, Allocator* allocator, string topic, byte noMangle, EndpointInfoArray* infos);

    [LibraryImport(Library)]
    public static partial Opaque rcl_publisher_get_default_options();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_publisher_init(nint publisher, nint node, nint typeSupport, string topic, Opaque* options);

    [LibraryImport(Library)]
    public static partial int rcl_publisher_fini(nint publisher, nint node);

    [LibraryImport(Library)]
    public static partial int rcl_publisher_get_subscription_count(nint publisher, nuint* count);

    [LibraryImport(Library)]
    public static partial int rcl_publish_serialized_message(nint publisher, SerializedMessage* message, nint allocation);

    [LibraryImport(Library)]
    public static partial Opaque rcl_subscription_get_default_options();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_subscription_init(nint subscription, nint node, nint typeSupport, string topic, Opaque* options);

    [LibraryImport(Library)]
    public static partial int rcl_subscription_fini(nint subscription, nint node);

    [LibraryImport(Library)]
    public static partial int rcl_subscription_set_on_new_message_callback(nint subscription, nint callback, nint argument);

    [LibraryImport(Library)]
    public static partial int rcl_take_serialized_message(nint subscription, SerializedMessage* message, Opaque* info, nint allocation);

    [LibraryImport(Library)]
    public static partial Opaque rcl_service_get_default_options();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rcl_service_init(nint service, nint node, nint typeSupport, string name, Opaque* options);

    [LibraryImport(Library)]
    public static partial int rcl_service_fini(nint service, nint node);

    [LibraryImport(Library)]
    public static partial int rcl_service_set_on_new_request_callback(nint service, nint callback, nint argument);

    [LibraryImport(Library)]
    public static partial int rcl_take_request(nint service, Opaque* requestId, nint request);

    [LibraryImport(Library)]
    public static partial int rcl_send_response(nint service, Opaque* requestId, nint response);

    [LibraryImport(Library)]
    public static partial int rcl_wait_set_init(nint waitSet, nuint subscriptions, nuint guards, nuint timers, nuint clients, nuint services, nuint events, nint context, Allocator allocator);

    [LibraryImport(Library)]
    public static partial int rcl_wait_set_fini(nint waitSet);

    [LibraryImport(Library)]
    public static partial int rcl_wait_set_clear(nint waitSet);

    [LibraryImport(Library)]
    public static partial int rcl_wait_set_add_subscription(nint waitSet, nint subscription, nuint* index);

    [LibraryImport(Library)]
    public static partial int rcl_wait_set_add_service(nint waitSet, nint service, nuint* index);

    [LibraryImport(Library)]
    public static partial int rcl_wait(nint waitSet, long nanoseconds);
}
