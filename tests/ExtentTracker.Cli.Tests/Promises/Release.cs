using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Promises;

/// <summary>What release 0.1.0 offered and wrote. The README in that folder says how each file was made.</summary>
internal static class Release
{
    public static string File(params string[] parts) => Path.Combine([TestData.Checkout, "tests", "ExtentTracker.Cli.Tests", "Promises", "0.1.0", .. parts]);

    public static string[] Listing(string name)
    {
        var lines = System.IO.File.ReadAllLines(File("interface", name + ".txt"));
        Assert.NotEmpty(lines);
        return lines;
    }

    public static void AssertKept(IEnumerable<string> released, IEnumerable<string> present)
    {
        var lost = released.Except(present).ToList();
        Assert.True(lost.Count == 0, $"Users of 0.1.0 rely on:\n{string.Join('\n', lost)}");
    }
}
