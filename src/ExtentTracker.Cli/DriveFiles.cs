using ExtentTracker.Lab.Drives;

namespace ExtentTracker.Cli;

/// <summary>Where a command saves a labelled drive: a bag, and perhaps a truth file.</summary>
internal sealed record DriveFiles(string Bag, string? Truth)
{
    public void Check(OutputGuard guard)
    {
        guard.CheckBag(Bag);
        guard.CheckFile(Truth);
    }

    public DriveWriter Create(OutputGuard guard) => new(guard.CreateBag(Bag), Truth is null ? null : guard.CreateFile(Truth));
}
