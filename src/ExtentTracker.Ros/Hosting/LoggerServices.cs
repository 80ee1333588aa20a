using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Transport;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Hosting;

/// <summary><c>~/get_logger_levels</c> and <c>~/set_logger_levels</c>. Humble lacks their types, so there they are this package's, which have the same fields.</summary>
internal sealed class LoggerServices(LoggerLevels levels)
{
    private const string StandardPackage = "rcl_interfaces/", OwnPackage = "extent_tracker/";

    private static readonly Dictionary<uint, LogLevel?> ByNumber = new()
    {
        [LoggerLevelMsg.LogLevelUnknown] = null,
        [LoggerLevelMsg.LogLevelDebug] = LogLevel.Debug,
        [LoggerLevelMsg.LogLevelInfo] = LogLevel.Information,
        [LoggerLevelMsg.LogLevelWarn] = LogLevel.Warning,
        [LoggerLevelMsg.LogLevelError] = LogLevel.Error,
        [LoggerLevelMsg.LogLevelFatal] = LogLevel.Critical,
    };

    public void OfferOn(ITransport transport)
    {
        Offer<GetLoggerLevelsRequest, GetLoggerLevelsResponse>(transport, "~/get_logger_levels", request => new() { Levels = request.Names.Select(Get) });
        Offer<SetLoggerLevelsRequest, SetLoggerLevelsResponse>(transport, "~/set_logger_levels", request => new() { Results = request.Levels.Select(Set) });
    }

    private static void Offer<TRequest, TResponse>(ITransport transport, string name, Func<TRequest, TResponse> answer)
        where TRequest : struct, IMessage
        where TResponse : struct, IMessage
    {
        var standard = ServiceType.Of<TRequest, TResponse>();
        var own = new ServiceType(standard.Request.MovedTo(StandardPackage, OwnPackage), standard.Response.MovedTo(StandardPackage, OwnPackage));
        if (Array.Find([standard, own], transport.Knows) is { } type)
        {
            transport.Serve(name, type, ServiceType.Handler(answer));
        }
    }

    private LoggerLevelMsg Get(string? name) => new() { Name = name, Level = ByNumber.First(entry => entry.Value == levels.Get(name ?? "")).Key };

    private SetLoggerLevelsResultMsg Set(LoggerLevelMsg change)
    {
        if (!ByNumber.TryGetValue(change.Level, out var level))
        {
            return new() { Reason = $"{change.Level} is not a level; choose 10 (debug), 20 (info), 30 (warn), 40 (error), 50 (fatal), or 0 to unset it." };
        }

        if (!levels.Concerns(change.Name ?? ""))
        {
            return new() { Reason = "The node has no such logger. Its own is named as the node is, with dots between namespaces." };
        }

        levels.Set(change.Name ?? "", level);
        return new() { Successful = true };
    }
}
