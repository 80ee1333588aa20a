using System.Globalization;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Messages;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;

namespace ExtentTracker.Transports.Hosting;

/// <summary>The node's Serilog sink: each event goes to the console, laid out as ROS 2's own are, and to <c>/rosout</c>.</summary>
internal sealed class NodeLog(string name, TextWriter? console, Rosout? rosout) : ILogEventSink
{
    public static Microsoft.Extensions.Logging.ILogger Create(RosArguments arguments, LoggerLevels levels, TextWriter console, Rosout? rosout)
    {
        var name = arguments.Transport.Node.LoggerName;
        var serilog = new LoggerConfiguration()
            .MinimumLevel.Debug()
            .Filter.ByIncludingOnly(logEvent => logEvent.Level >= LevelConvert.ToSerilogLevel(levels.Effective))
            .WriteTo.Sink(new NodeLog(name, arguments.LogsToConsole ? console : null, rosout))
            .CreateLogger();
        return new SerilogLoggerFactory(serilog).CreateLogger(name);
    }

    public void Emit(LogEvent logEvent)
    {
        var text = LogLine.Of(logEvent);
        var stamp = TimeMsg.FromNanoseconds(WallClock.ToNanoseconds(logEvent.Timestamp));
        var (label, level) = logEvent.Level switch
        {
            LogEventLevel.Fatal => ("FATAL", LogMsg.Fatal),
            LogEventLevel.Error => ("ERROR", LogMsg.Error),
            LogEventLevel.Warning => ("WARN", LogMsg.Warn),
            LogEventLevel.Information => ("INFO", LogMsg.Info),
            _ => ("DEBUG", LogMsg.Debug),
        };
        console?.WriteLine(string.Create(CultureInfo.InvariantCulture, $"[{label}] [{stamp.Sec}.{stamp.Nanosec:D9}] [{name}]: {text}"));
        rosout?.Add(new() { Stamp = stamp, Level = level, Name = name, Msg = text });
    }
}
