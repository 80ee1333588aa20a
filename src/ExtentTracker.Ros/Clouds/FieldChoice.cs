namespace ExtentTracker.Ros.Clouds;

/// <summary>A parameter that is auto, none, or a name.</summary>
internal static class FieldChoice
{
    public static bool IsAuto(string choice) => choice.Equals("auto", StringComparison.OrdinalIgnoreCase);

    public static bool IsNone(string choice) => choice.Equals("none", StringComparison.OrdinalIgnoreCase);

    public static CloudField? Resolve(in CloudGrid grid, string choice, ReadOnlySpan<string> knownNames) =>
        IsAuto(choice) ? grid.FindAny(knownNames) : IsNone(choice) ? null : grid.Require(choice);
}
