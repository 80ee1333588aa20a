using System.Text;
using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Cyclone.Ddsc;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>A native QoS object, for the time it takes to create an entity.</summary>
internal readonly unsafe struct DdsQos : IDisposable
{
    private const int KeepLast = 0;
    private const int Unlimited = -1;
    private const long MaxBlockingNanoseconds = 100_000_000;

    public DdsQos(string userData)
    {
        Handle = dds_create_qos();
        dds_qset_userdata(Handle, userData, (nuint)Encoding.UTF8.GetByteCount(userData));
    }

    public DdsQos(Qos qos, string userData)
        : this(userData)
    {
        dds_qset_reliability(Handle, qos.Reliable ? 1 : 0, MaxBlockingNanoseconds);
        dds_qset_history(Handle, KeepLast, qos.Depth);
        dds_qset_writer_data_lifecycle(Handle, autodispose: 0);
        if (qos.TransientLocal)
        {
            // Cyclone sizes the history for late joiners from the durability service, not from the history policy.
            dds_qset_durability(Handle, 1);
            dds_qset_durability_service(Handle, 0, KeepLast, qos.Depth, Unlimited, Unlimited, Unlimited);
        }

        if (qos.Lifespan > TimeSpan.Zero)
        {
            dds_qset_lifespan(Handle, (long)qos.Lifespan.TotalNanoseconds);
        }
    }

    public nint Handle { get; }

    public static bool IsReliable(nint qos)
    {
        int kind;
        return dds_qget_reliability(qos, &kind, null) != 0 && kind == 1;
    }

    /// <summary>The id that a service client on Cyclone gives both of its endpoints; null for any other endpoint.</summary>
    public static string? ClientId(nint qos)
    {
        byte* value = null;
        nuint size = 0;
        if (dds_qget_userdata(qos, &value, &size) == 0 || value == null)
        {
            return null;
        }

        var entries = Encoding.UTF8.GetString(value, (int)size).Split(';');
        dds_free(value);
        return Array.Find(entries, entry => entry.StartsWith("clientid=", StringComparison.Ordinal));
    }

    public void Dispose() => dds_delete_qos(Handle);
}
