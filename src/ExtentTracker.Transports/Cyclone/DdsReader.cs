using ExtentTracker.Ros.Transport;
using static ExtentTracker.Transports.Cyclone.Ddsc;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>Hands over samples as CDR, in place in Cyclone's own memory.</summary>
internal sealed unsafe class DdsReader(int handle, int depth)
{
    // One more than the history, for the notice that a writer has gone.
    private readonly nint[] _samples = new nint[depth + 1];
    private readonly SampleInfo[] _infos = new SampleInfo[depth + 1];

    public int Handle => handle;

    /// <summary>The writer of the sample that is being handed over.</summary>
    public ulong Sender { get; private set; }

    public void TakeAll(MessageHandler handler)
    {
        int count;
        fixed (nint* samples = _samples)
        fixed (SampleInfo* infos = _infos)
        {
            count = Check(dds_takecdr(handle, samples, (uint)_samples.Length, infos, AnyState), "take a message");
        }

        try
        {
            for (var i = 0; i < count; i++)
            {
                if (_infos[i].ValidData != 0)
                {
                    Sender = _infos[i].Writer;
                    HandOver(_samples[i], handler);
                }
            }
        }
        finally
        {
            foreach (var sample in _samples.AsSpan(0, count))
            {
                ddsi_serdata_unref(sample);
            }
        }
    }

    private static void HandOver(nint sample, MessageHandler handler)
    {
        IoVector bytes;
        var reference = ddsi_serdata_to_ser_ref(sample, 0, ddsi_serdata_size(sample), &bytes);
        try
        {
            handler(new(bytes.Start, (int)bytes.Length));
        }
        finally
        {
            ddsi_serdata_to_ser_unref(reference, &bytes);
        }
    }
}
