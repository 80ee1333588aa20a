namespace ExtentTracker.Tests;

/// <summary>Finds the checkout, and the recordings and bags that are kept outside it.</summary>
internal static class TestData
{
    private const string Variable = "EXTENT_TRACKER_TEST_DATA";

    public static string Checkout { get; } = FindCheckout();

    /// <summary>A path in the test data folder. Skips the calling test, which must be skippable, when there is none.</summary>
    public static string Find(params string[] parts)
    {
        var root = Environment.GetEnvironmentVariable(Variable);
        Skip.If(string.IsNullOrEmpty(root), $"{Variable} is not set");
        return Path.Combine([Path.GetFullPath(root), .. parts]);
    }

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ExtentTracker.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside the checkout.");
        }

        return folder.FullName;
    }
}
