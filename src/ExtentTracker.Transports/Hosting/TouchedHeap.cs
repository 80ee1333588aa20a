namespace ExtentTracker.Transports.Hosting;

/// <summary>
/// The first scan sizes every buffer, and faulting in their pages costs more than tracking does. This leaves a touched gap
/// in the large-object heap for them. The collector gives a free end back to the system, so a live array closes the gap.
/// </summary>
internal static class TouchedHeap
{
    // What the buffers for 130,000 points grow to.
    private const int GapBytes = 16 << 20;
    private const int LargeObjectBytes = 100_000;

    private static byte[]? _fence;

    public static void Prepare()
    {
        if (_fence is null)
        {
            Touch();
            GC.Collect();
        }
    }

    private static void Touch()
    {
        var gap = GC.AllocateUninitializedArray<byte>(GapBytes);
        Array.Fill(gap, byte.MaxValue);
        _fence = new byte[LargeObjectBytes];
        GC.KeepAlive(gap);
    }
}
