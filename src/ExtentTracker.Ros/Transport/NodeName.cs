using ExtentTracker.Core;

namespace ExtentTracker.Ros.Transport;

/// <summary>A node's name and absolute namespace, and ROS 2's rules for the names that it uses.</summary>
internal sealed record NodeName(string Name, string Namespace = "/")
{
    public static NodeName Tracker { get; } = new("extent_tracker");

    public string FullName => $"{Namespace.TrimEnd('/')}/{Name}";

    /// <summary>As in <c>robot.extent_tracker</c>.</summary>
    public string LoggerName => FullName[1..].Replace('/', '.');

    public static bool IsToken(string text) => text is [not (>= '0' and <= '9'), ..] && text.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    public static bool IsAbsolute(string name) => name.StartsWith('/') && name[1..].Split('/').All(IsToken);

    /// <summary>The absolute form of a relative or private name, with <c>{node}</c> and <c>{ns}</c> filled in.</summary>
    public string Expand(string name)
    {
        var filled = name
            .Replace("{node}", Name, StringComparison.Ordinal)
            .Replace("{ns}", Namespace, StringComparison.Ordinal)
            .Replace("{namespace}", Namespace, StringComparison.Ordinal);
        var expanded = filled switch
        {
            "~" or ['~', '/', ..] => FullName + filled[1..],
            ['/', ..] => filled,
            _ => $"{Namespace.TrimEnd('/')}/{filled}",
        };
        return IsAbsolute(expanded)
            ? expanded
            : throw new InputException($"'{name}' is not a valid ROS name: use letters, digits and underscores between single slashes, and start no part with a digit.");
    }
}
