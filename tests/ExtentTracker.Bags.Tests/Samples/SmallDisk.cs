namespace ExtentTracker.Bags.Tests.Samples;

/// <summary>Takes as much of a write as fits and then fails, as a full disk does.</summary>
internal sealed class SmallDisk(int size) : MemoryStream
{
    public override void Write(byte[] buffer, int offset, int count)
    {
        var fitting = (int)Math.Min(count, size - Length);
        base.Write(buffer, offset, fitting);
        if (fitting < count)
        {
            throw new IOException("No space left on device");
        }
    }
}
