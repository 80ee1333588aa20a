using ExtentTracker.Lab.Drives;

namespace ExtentTracker.Cli.Writing;

/// <summary>Where a command saves a labelled drive: a bag, and perhaps a truth file.</summary>
internal sealed record DriveFiles(string Bag, string? Truth)
{
    public void Check(OutputGuard guard)
    {
        guard.CheckBag(Bag);
        guard.CheckFile(Truth);
    }

    public DriveWriter Open(OutputFiles outputs) => new(outputs.OpenBag(Bag), Truth is null ? null : outputs.OpenFile(Truth));
}
