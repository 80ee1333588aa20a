using System.Globalization;

namespace ExtentTracker.Core.Dictionaries;

internal enum YamlKind
{
    /// <summary>Nothing, <c>~</c> or <c>null</c>.</summary>
    Empty,
    Scalar,
    List,
    Map,
}

/// <summary>A node of a YAML file. Every conversion that fails throws an <see cref="InputException"/> with the file and line.</summary>
internal sealed class YamlValue(YamlKind kind, string source, int line)
{
    public YamlKind Kind => kind;

    /// <summary>Counted from 1.</summary>
    public int Line => line;

    /// <summary>A scalar as written, without its quotes; empty for any other kind.</summary>
    public string Text { get; init; } = "";

    public bool IsQuoted { get; init; }

    /// <summary>A list's items; empty for any other kind.</summary>
    public IReadOnlyList<YamlValue> Items { get; init; } = [];

    /// <summary>A map's entries in the file's order, with scalar keys; empty for any other kind.</summary>
    public IReadOnlyList<(YamlValue Key, YamlValue Value)> Entries { get; init; } = [];

    /// <summary>The value under a key of any letter case; null when the key is absent or its value empty.</summary>
    public YamlValue? this[string key] =>
        Entries.FirstOrDefault(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase)).Value is { Kind: not YamlKind.Empty } value
            ? value
            : null;

    private string Described => kind switch
    {
        YamlKind.Scalar => Spelling.Quote(Text),
        YamlKind.List => "a list",
        YamlKind.Map => "a map",
        _ => "empty",
    };

    /// <summary>Reads a finite number with a decimal point, whatever the locale; the typographic minus sign counts as a minus.</summary>
    public static bool TryParseNumber(string text, out double number) =>
        double.TryParse(text.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    /// <summary>Reads true, yes, on and their opposites, in any letter case.</summary>
    public static bool TryParseBoolean(string text, out bool value)
    {
        var word = text.Trim().ToUpperInvariant();
        value = word is "TRUE" or "YES" or "ON";
        return value || word is "FALSE" or "NO" or "OFF";
    }

    public InputException Error(string message) => new($"{source}, line {line}: {message}");

    public string AsText(string what) => kind == YamlKind.Scalar ? Text.Trim() : throw Error($"{what} must be a text, but is {Described}.");

    public bool AsBoolean(string what) => TryParseBoolean(Text, out var value) ? value : throw Error($"{what} must be true or false, but is {Described}.");

    public double AsNumber(string what, double min = double.MinValue, double max = double.MaxValue)
    {
        if (!TryParseNumber(Text, out var number))
        {
            throw Error($"{what} must be a number such as 1.5, with a decimal point and no unit, but is {Described}.");
        }

        return number >= min && number <= max
            ? number
            : throw Error(string.Create(CultureInfo.InvariantCulture, $"{what} must be from {min} to {max}, but is {Described}."));
    }

    public IReadOnlyList<YamlValue> AsList(string what) => kind == YamlKind.List ? Items : throw Error($"{what} must be a list, but is {Described}.");

    /// <summary>Checks that this is a map whose keys are all known, each given once.</summary>
    public YamlValue AsMap(string what, IReadOnlyCollection<string> keys)
    {
        if (kind != YamlKind.Map)
        {
            throw Error($"{what} must be a map with keys among {string.Join(", ", keys)}, but is {Described}.");
        }

        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, _) in Entries)
        {
            if (!keys.Contains(key.Text, StringComparer.OrdinalIgnoreCase))
            {
                throw key.Error($"{what} has no key {key.Described}. Did you mean '{Spelling.Nearest(key.Text, keys)}'?");
            }

            if (!seen.Add(key.Text))
            {
                throw key.Error($"the key {key.Described} is given twice. Remove one.");
            }
        }

        return this;
    }
}
