using System.Runtime.InteropServices;

namespace ExtentTracker.Cli;

/// <summary>Turns the first SIGINT or SIGTERM into a request to finish. A command that has not done so in time, or a later signal, ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    // Ctrl-C under ros2 launch or timeout arrives twice at once: from the terminal and from the parent.
    private const long EchoMilliseconds = 500;

    // Linux's SIGXFSZ. Ignored, it makes a write past the file size limit fail as one to a full disk does.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);
    private static readonly CancellationTokenSource Source = new();

    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignal;

    private Interruption() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        .. OperatingSystem.IsLinux() ? [PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true)] : Array.Empty<PosixSignalRegistration>(),
    ];

    public static CancellationToken Token => Source.Token;

    public static Interruption Listen() => new();

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext signal)
    {
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref _firstSignal, now, 0);
        signal.Cancel = first == 0 || now - first < EchoMilliseconds;
        if (first == 0)
        {
            _ = Task.Delay(Grace).ContinueWith(_ => Environment.Exit(CommandLine.Failed), TaskScheduler.Default);
            Source.Cancel();
        }
    }
}
