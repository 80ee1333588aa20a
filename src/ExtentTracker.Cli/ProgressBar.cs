using ExtentTracker.Transports.Hosting;
using Spectre.Console;

namespace ExtentTracker.Cli;

/// <summary>A progress bar on stderr, drawn only when that is a terminal.</summary>
internal static class ProgressBar
{
    private static volatile IAnsiConsole? _live;

    /// <summary>Runs <paramref name="work"/>, which reports how much of <paramref name="total"/> is done. A report is cheap and allocates nothing.</summary>
    public static void Show(string label, double total, Action<Action<double>> work)
    {
        if (Console.IsErrorRedirected || _live is not null || Environment.GetEnvironmentVariable("TERM") is null or "" or "dumb")
        {
            work(static _ => { });
            return;
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        var progress = console.Progress().AutoClear(true).Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn());
        progress.Start(context =>
        {
            var task = context.AddTask(Markup.Escape(LogLine.Printable(label)), maxValue: Math.Max(total, 1));
            var done = 0.0;
            using var refresh = new Timer(_ => task.Value = Volatile.Read(ref done), null, 0, period: 100);
            _live = console;
            try
            {
                work(value => Volatile.Write(ref done, value));
            }
            finally
            {
                _live = null;
            }
        });
    }

    /// <summary>Writes a line to stderr without tearing the bar.</summary>
    public static void WriteAbove(string line)
    {
        if (_live is { } console)
        {
            console.Write(new Text(line + "\n"));
        }
        else
        {
            Console.Error.WriteLine(line);
        }
    }
}
