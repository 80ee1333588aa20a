namespace ExtentTracker.Bags.Storage;

internal static class Buffers
{
    /// <summary>Makes room for <paramref name="size"/> bytes, keeping the first <paramref name="keep"/>.</summary>
    public static void Grow(ref byte[] buffer, int size, int keep = 0)
    {
        if (buffer.Length < size)
        {
            // A quarter to spare, since a sensor's clouds differ in size by a few percent.
            var larger = GC.AllocateUninitializedArray<byte>(size + Math.Min(size / 4, 16 * BagLimits.MiB));
            buffer.AsSpan(0, keep).CopyTo(larger);
            buffer = larger;
        }
    }
}
