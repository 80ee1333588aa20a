using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Startup;
using ExtentTracker.Ros.Transport;
using ExtentTracker.Transports.Native;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Transports.Hosting;

/// <summary>The node as a hosted service, on a thread of its own. Bad parameters or a missing library fail the host's start.</summary>
internal sealed class TrackerService : BackgroundService
{
    private readonly RosArguments _arguments;
    private readonly Func<TransportOptions, ILogger, ITransport> _open;
    private readonly Rosout? _rosout;
    private readonly LoggerLevels _levels;
    private readonly ILogger _log;
    private ITransport? _transport;
    private TrackerNode? _node;

    public TrackerService(RosArguments arguments, Func<TransportOptions, ILogger, ITransport> open, TextWriter console)
    {
        (_arguments, _open, _levels) = (arguments, open, arguments.CreateLoggerLevels());
        _rosout = arguments.LogsToRosout ? new() : null;
        _log = NodeLog.Create(arguments, _levels, console, _rosout);
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        var parameters = _arguments.LoadParameters();

        // The hot path is compiled while the middleware starts, and before any sensor is subscribed to.
        var warmUp = Task.Run(() => WarmUp.Prepare(new(parameters.Options.Tracker), parameters.Options.Publish), CancellationToken.None);
        _transport = _open(_arguments.Transport, _log);
        var tracker = await warmUp;

        // Last, so that it reuses the memory that the compiler has freed.
        NativeHeap.Touch();
        _node = new(_transport, parameters, tracker, _log, _rosout, _levels);
        _log.LogInformation("Ready on transport {Transport}, listening to {Topics}.", _transport.Description, string.Join(", ", _node.SensorTopics));
        await base.StartAsync(CancellationToken.None);
    }

    public override void Dispose()
    {
        base.Dispose();
        if (ExecuteTask is null)
        {
            _transport?.Dispose();
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Spin(_transport!, _node!, stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Spin(ITransport transport, TrackerNode node, CancellationToken stop)
    {
        using (transport)
        {
            node.Run(stop);
            _log.LogInformation("Stopped after {Scans} scans; {Dropped} were dropped or lost.", node.Pipeline.Sensors.Sum(sensor => sensor.Processed), node.Pipeline.Dropped);
            _rosout?.PublishOn(transport);
        }
    }
}
