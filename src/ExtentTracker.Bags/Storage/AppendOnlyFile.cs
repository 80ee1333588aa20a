using ExtentTracker.Core;

namespace ExtentTracker.Bags.Storage;

/// <summary>An output that grows by whole units, such as lines or chunks, and so reads to its end after a full disk or a kill. Takes over the stream.</summary>
internal sealed class AppendOnlyFile(Stream stream) : IDisposable
{
    public long Length { get; private set; }

    public bool HasFailed { get; private set; }

    public void Append(ReadOnlySpan<byte> unit)
    {
        try
        {
            stream.Write(unit);
            stream.Flush();
            Length += unit.Length;
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            // .NET reports a file size limit (EFBIG) as an argument out of range.
            HasFailed = true;
            DropPartialUnit();
            var name = (stream as FileStream)?.Name ?? "The output";
            var reason = failure is IOException ? failure.Message.Split(" : ")[0] : "File too large";
            throw new InputException($"{name} cannot be written further: {reason}. What it holds so far is readable. Free some space or write elsewhere.", failure);
        }
    }

    public void Dispose() => stream.Dispose();

    private void DropPartialUnit()
    {
        try
        {
            stream.SetLength(Length);
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            // A pipe or a device cannot take anything back.
        }
    }
}
