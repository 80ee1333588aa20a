using System.Globalization;
using Serilog.Events;
using Serilog.Formatting.Display;

namespace ExtentTracker.Transports.Hosting;

/// <summary>Text for a terminal. A name from a bag or from the network must not drive it, or forge a line.</summary>
internal static class LogLine
{
    private static readonly MessageTemplateTextFormatter Formatter = new("{Message:lj}", CultureInfo.InvariantCulture);

    /// <summary>An event's message, with that of its exception.</summary>
    public static string Of(LogEvent logEvent)
    {
        using var message = new StringWriter(CultureInfo.InvariantCulture);
        Formatter.Format(logEvent, message);
        return Printable(logEvent.Exception is { } cause ? $"{message} ({cause.Message})" : message.ToString());
    }

    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) || char.GetUnicodeCategory(character) == UnicodeCategory.Format ? '?' : character));
}
