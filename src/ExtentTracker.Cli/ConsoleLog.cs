using System.Globalization;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting.Display;

namespace ExtentTracker.Cli;

/// <summary>The log of every command: one line an event, on stderr.</summary>
internal static class ConsoleLog
{
    public static ILogEventSink Sink { get; } = new LineSink();

    public static ILoggerFactory Factory { get; } = new SerilogLoggerFactory(new LoggerConfiguration().WriteTo.Sink(Sink).CreateLogger());

    public static Microsoft.Extensions.Logging.ILogger Logger { get; } = Factory.CreateLogger("extent-tracker");

    /// <summary>Replaces control characters, so that a name from a bag cannot drive the terminal or forge a line.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) || char.GetUnicodeCategory(character) == UnicodeCategory.Format ? '?' : character));

    private sealed class LineSink : ILogEventSink
    {
        private readonly MessageTemplateTextFormatter _formatter = new("{Message:lj}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            using var message = new StringWriter(CultureInfo.InvariantCulture);
            _formatter.Format(logEvent, message);
            var level = logEvent.Level switch
            {
                >= LogEventLevel.Error => "error: ",
                LogEventLevel.Warning => "warning: ",
                LogEventLevel.Information => "",
                _ => "debug: ",
            };
            var cause = logEvent.Exception is { } exception ? $" ({exception.Message})" : "";
            ProgressBar.WriteAbove(level + Printable(message + cause));
        }
    }
}
