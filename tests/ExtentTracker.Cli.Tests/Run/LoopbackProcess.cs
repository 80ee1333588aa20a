using System.Diagnostics;
using System.Globalization;

namespace ExtentTracker.Cli.Tests.Run;

/// <summary>A child process whose DDS stays on loopback, and which does not outlive its test.</summary>
internal sealed class LoopbackProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;

    public LoopbackProcess(int domain, string file, params string[] arguments) => _process = Process.Start(new ProcessStartInfo(file, arguments)
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment =
        {
            ["ROS_DOMAIN_ID"] = domain.ToString(CultureInfo.InvariantCulture),
            ["ROS_LOCALHOST_ONLY"] = "1",
            ["CYCLONEDDS_URI"] = "<General><AllowMulticast>false</AllowMulticast></General>",

            // As if no ROS 2 were sourced.
            ["LD_LIBRARY_PATH"] = "",
        },
    });

    public static LoopbackProcess Node(int domain, params string[] arguments) =>
        new(domain, "dotnet", [Path.Combine(AppContext.BaseDirectory, "extent-tracker.dll"), "run", .. arguments]);

    /// <summary>The first line of the log that has the text.</summary>
    public async Task<string> ReadLogUntilAsync(string text)
    {
        var seen = "";
        while (await _process.StandardError.ReadLineAsync().WaitAsync(Patience) is { } line)
        {
            if (line.Contains(text, StringComparison.Ordinal))
            {
                return line;
            }

            seen += line + "\n";
        }

        throw new InvalidOperationException($"The log ended without '{text}':\n{seen}");
    }

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {_process.Id}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<(int Code, string Output, string Log)> FinishAsync()
    {
        var streams = await Task.WhenAll(_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync()).WaitAsync(Patience);
        await _process.WaitForExitAsync();
        return (_process.ExitCode, streams[0], streams[1]);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
