using System.Diagnostics;
using System.Text;

namespace ExtentTracker.Cli.Tests.Replay;

/// <summary>A program as a user starts it, with its output kept.</summary>
internal sealed class Launched : IDisposable
{
    /// <summary>In the command's own output folder, where its libraries are compiled ahead of time as they are when installed.</summary>
    public static readonly string Tracker = Path.GetFullPath(
        Path.Combine(AppContext.BaseDirectory, "..", "..", "ExtentTracker.Cli", new DirectoryInfo(AppContext.BaseDirectory).Name, "extent-tracker.dll"));

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task _logging;
    private readonly StringBuilder _log = new();

    public Launched(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start);
        (_output, _logging) = (_process.StandardOutput.ReadToEndAsync(), KeepLogAsync());
    }

    public bool HasExited => _process.HasExited;

    private TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);

    private string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    /// <summary>With DDS kept on loopback, and as if no ROS 2 were sourced.</summary>
    public static Launched OnLoopback(int domain, string program, params string[] arguments) => new(
        program,
        arguments,
        ("ROS_DOMAIN_ID", $"{domain}"),
        ("ROS_LOCALHOST_ONLY", "1"),
        ("CYCLONEDDS_URI", "<General><AllowMulticast>false</AllowMulticast></General>"),
        ("AMENT_PREFIX_PATH", ""),
        ("LD_LIBRARY_PATH", ""))
    { Patience = TimeSpan.FromMinutes(3) };

    public static Outcome Run(params string[] arguments)
    {
        using var launched = new Launched("dotnet", [Tracker, .. arguments]);
        return launched.Finish();
    }

    public void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(() => HasExited || condition(), Patience) && !HasExited, "the program ended first");

    /// <summary>Waits for the first whole line on stderr that has the text.</summary>
    public string AwaitLogLine(string text)
    {
        string Find() => Log.Split('\n').SkipLast(1).FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));

        SpinWait.SpinUntil(() => _logging.IsCompleted || Find() is not null, Patience);
        return Find() ?? throw new InvalidOperationException($"The log has no '{text}':\n{Log}");
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public Outcome Finish()
    {
        Assert.True(_process.WaitForExit(Patience), "the program hangs");
        _logging.Wait();
        return new Outcome(_process.ExitCode, _output.Result, Log);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    private async Task KeepLogAsync()
    {
        var (reader, buffer) = (_process.StandardError, new char[4096]);
        while (await reader.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (_log)
            {
                _log.Append(buffer, 0, count);
            }
        }
    }
}

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Errors}{Output}");
        return this;
    }
}
