using System.Globalization;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>Gives classes and ids one form across files, however other programs have spelled them.</summary>
internal sealed class LabelNames
{
    private readonly Dictionary<string, string> _classes = Standard.ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, long> _ids = [];

    public static IReadOnlyList<string> Standard { get; } = [ObjectBox.Unknown, "car", "truck", "bus", "motorcycle", "bicycle", "pedestrian"];

    /// <summary>Letter case does not count. A class that is not a standard one keeps the spelling in which it was first met.</summary>
    public string ClassOf(string name)
    {
        name = name.Trim();
        return _classes.TryAdd(name, name) ? name : _classes[name];
    }

    /// <summary>7, 7.0 and 7e0 are one id, as pandas and MATLAB write them. Null for a number that is not whole.</summary>
    public static long? WholeNumber(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && decimal.IsInteger(number) && Math.Abs(number) <= long.MaxValue ? (long)number : null;

    /// <summary>Any other text, such as a nuScenes token, gets a number far from those that people use.</summary>
    public long IdOf(string text)
    {
        if (WholeNumber(text) is { } number)
        {
            return number;
        }

        _ids.TryAdd(text, long.MinValue + _ids.Count);
        return _ids[text];
    }
}
