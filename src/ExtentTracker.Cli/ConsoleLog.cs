using ExtentTracker.Transports.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;

namespace ExtentTracker.Cli;

/// <summary>The log of every command: one line an event, on stderr.</summary>
internal static class ConsoleLog
{
    public static Microsoft.Extensions.Logging.ILogger Logger { get; } =
        new SerilogLoggerFactory(new LoggerConfiguration().WriteTo.Sink(new LineSink()).CreateLogger()).CreateLogger("extent-tracker");

    private sealed class LineSink : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            var level = logEvent.Level switch
            {
                >= LogEventLevel.Error => "error: ",
                LogEventLevel.Warning => "warning: ",
                LogEventLevel.Information => "",
                _ => "debug: ",
            };
            ProgressBar.WriteAbove(level + LogLine.Of(logEvent));
        }
    }
}
