using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Tests;

namespace ExtentTracker.Bags.Tests;

/// <summary>Gives a test a folder to record into, and keeps the warnings of what it reads.</summary>
public abstract class BagTest : IDisposable
{
    public static TheoryData<string> Formats => [.. Sample.Formats];

    private protected ScratchFolder Folder { get; } = new();

    private protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected List<Sample> Read(byte[] file) => Read(Folder.Write("sample.bag", file));

    private protected List<Sample> Read(string path)
    {
        using var bag = Bag.Open(path, Warnings.Add);
        return Sample.ReadAll(bag);
    }
}
