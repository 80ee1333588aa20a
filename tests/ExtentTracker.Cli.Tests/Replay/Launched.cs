using System.Diagnostics;

namespace ExtentTracker.Cli.Tests.Replay;

/// <summary>A program as a user starts it, with its output kept.</summary>
internal sealed class Launched : IDisposable
{
    public static readonly string Tracker = Path.Combine(AppContext.BaseDirectory, "extent-tracker.dll");

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    public Launched(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start);
        (_output, _errors) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    public bool HasExited => _process.HasExited;

    public static Outcome Run(params string[] arguments)
    {
        using var launched = new Launched("dotnet", [Tracker, .. arguments]);
        return launched.Finish();
    }

    public void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(() => HasExited || condition(), Patience) && !HasExited, "the program ended first");

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
    }

    public Outcome Finish()
    {
        Assert.True(_process.WaitForExit(Patience), "the program hangs");
        return new Outcome(_process.ExitCode, _output.Result, _errors.Result);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }
}
