using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Transports.Native;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>The part of Cyclone DDS's C API that we use, under its own names. Entities are positive handles; errors are negative.</summary>
internal static unsafe partial class Ddsc
{
    public const int PublicationsTopic = 0x7fff0003;
    public const uint AnyState = 127;
    public const int AliveInstance = 16;
    public const int Timeout = -10;

    private const string Library = "ddsc";

    /// <summary>Debian's name, then that of ROS 2 Humble to Kilted, then that of Cyclone 11.</summary>
    public static string[] Files => ["libddsc.so.0debian", "libddsc.so.0", "libddsc.so.11"];

    public static void Load(string[] files)
    {
        if (!NativeLibraries.TryBind(Library, files))
        {
            throw new InputException(
                $"Cyclone DDS is not installed: none of {string.Join(", ", files)} can be loaded. " +
                "Install it with 'sudo apt install cyclonedds-dev', or source a ROS 2 install.");
        }
    }

    public static int Check(int result, string action) =>
        result >= 0 ? result : throw new InputException($"Cyclone DDS could not {action}: {Marshal.PtrToStringUTF8(dds_strretcode(result))}.");

    [LibraryImport(Library)]
    public static partial nint dds_strretcode(int code);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int dds_create_domain(uint domain, string config);

    [LibraryImport(Library)]
    public static partial int dds_create_participant(uint domain, nint qos, nint listener);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int dds_create_topic(int participant, TopicDescriptor* descriptor, string name, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_reader(int participant, int topic, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_writer(int participant, int topic, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_readcondition(int reader, uint mask);

    [LibraryImport(Library)]
    public static partial int dds_create_waitset(int participant);

    [LibraryImport(Library)]
    public static partial int dds_waitset_attach(int waitset, int entity, nint tag);

    [LibraryImport(Library)]
    public static partial int dds_waitset_wait(int waitset, nint* triggered, nuint capacity, long nanoseconds);

    [LibraryImport(Library)]
    public static partial int dds_delete(int entity);

    [LibraryImport(Library)]
    public static partial int dds_get_guid(int entity, byte* guid);

    [LibraryImport(Library)]
    public static partial int dds_write(int writer, void* sample);

    [LibraryImport(Library)]
    public static partial int dds_take(int reader, void** samples, SampleInfo* infos, nuint capacity, uint count);

    [LibraryImport(Library)]
    public static partial int dds_return_loan(int reader, void** samples, int count);

    [LibraryImport(Library)]
    public static partial int dds_takecdr(int reader, nint* samples, uint count, SampleInfo* infos, uint mask);

    [LibraryImport(Library)]
    public static partial uint ddsi_serdata_size(nint sample);

    [LibraryImport(Library)]
    public static partial nint ddsi_serdata_to_ser_ref(nint sample, nuint offset, nuint size, IoVector* bytes);

    [LibraryImport(Library)]
    public static partial void ddsi_serdata_to_ser_unref(nint sample, IoVector* bytes);

    [LibraryImport(Library)]
    public static partial void ddsi_serdata_unref(nint sample);

    [LibraryImport(Library)]
    public static partial int dds_get_matched_subscriptions(int writer, ulong* readers, nuint capacity);

    [LibraryImport(Library)]
    public static partial Endpoint* dds_get_matched_subscription_data(int writer, ulong reader);

    [LibraryImport(Library)]
    public static partial void dds_builtintopic_free_endpoint(Endpoint* endpoint);

    [LibraryImport(Library)]
    public static partial void dds_free(void* memory);

    [LibraryImport(Library)]
    public static partial nint dds_create_qos();

    [LibraryImport(Library)]
    public static partial void dds_delete_qos(nint qos);

    [LibraryImport(Library)]
    public static partial void dds_qset_reliability(nint qos, int kind, long maxBlockingNanoseconds);

    [LibraryImport(Library)]
    public static partial void dds_qset_history(nint qos, int kind, int depth);

    [LibraryImport(Library)]
    public static partial void dds_qset_durability(nint qos, int kind);

    [LibraryImport(Library)]
    public static partial void dds_qset_durability_service(nint qos, long cleanupDelay, int historyKind, int depth, int maxSamples, int maxInstances, int maxPerInstance);

    [LibraryImport(Library)]
    public static partial void dds_qset_lifespan(nint qos, long nanoseconds);

    [LibraryImport(Library)]
    public static partial void dds_qset_writer_data_lifecycle(nint qos, byte autodispose);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void dds_qset_userdata(nint qos, string value, nuint size);

    [LibraryImport(Library)]
    public static partial byte dds_qget_userdata(nint qos, byte** value, nuint* size);

    [LibraryImport(Library)]
    public static partial byte dds_qget_reliability(nint qos, int* kind, long* maxBlockingNanoseconds);

    /// <summary><c>dds_topic_descriptor_t</c>. The XTypes members at its end stay zero.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    public struct TopicDescriptor
    {
        public uint Size;
        public uint Alignment;
        public uint Flags;
        public uint KeyCount;
        public byte* TypeName;
        public void* Keys;
        public uint OpCount;
        public uint* Ops;
        public byte* Meta;
    }

    /// <summary><c>dds_sample_info_t</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 64)]
    public struct SampleInfo
    {
        [FieldOffset(8)]
        public int InstanceState;

        [FieldOffset(12)]
        public byte ValidData;

        [FieldOffset(24)]
        public ulong Instance;

        [FieldOffset(32)]
        public ulong Writer;
    }

    /// <summary><c>dds_builtintopic_endpoint_t</c>.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct Endpoint
    {
        [FieldOffset(40)]
        public nint TopicName;

        [FieldOffset(48)]
        public nint TypeName;

        [FieldOffset(56)]
        public nint Qos;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct IoVector
    {
        public byte* Start;
        public nuint Length;
    }
}
