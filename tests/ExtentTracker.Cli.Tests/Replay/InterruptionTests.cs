using System.Text.Json;
using ExtentTracker.Bags;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

public sealed class InterruptionTests : IDisposable
{
    private const int Scans = 200;

    private readonly ScratchFolder _folder = new();

    public InterruptionTests() => StreetBag.Record(_folder["in"], Scans / 10);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_closes_every_output_properly(string signal)
    {
        var (outcome, lines) = Interrupt(signal);

        Assert.Equal(1, outcome.ExitCode);
        Assert.EndsWith("error: Interrupted. The outputs are complete up to here.\n", outcome.Errors);
        var stats = JsonElement.Parse(File.ReadAllText(_folder["s.json"]));
        Assert.Equal((false, lines), (stats.GetProperty("complete").GetBoolean(), stats.GetProperty("scans").GetInt32()));
        Assert.Equal(lines, RecordedScans(Assert.Fail));
    }

    [Fact]
    public void A_kill_loses_at_most_the_last_second_of_the_out_bag()
    {
        var (_, lines) = Interrupt("KILL");
        Assert.InRange(RecordedScans(_ => { }), lines - 11, lines + 1);
    }

    [Theory]
    [InlineData("--tracks")]
    [InlineData("--out")]
    public void A_write_that_fails_is_one_error_and_leaves_what_was_written_readable(string option)
    {
        // The file size limit stands in for a full disk. The runtime's double mapping of code would meet it too.
        string[] limited = ["-c", $"ulimit -f {(option == "--out" ? 600 : 60)}; exec \"$@\"", "sh", "dotnet", Launched.Tracker, "replay", _folder["in"], option, _folder["out"]];
        using var replay = new Launched("bash", limited, ("DOTNET_EnableWriteXorExecute", "0"));
        var outcome = replay.Finish();

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches("^error: .*out.* cannot be written further", outcome.Errors.TrimEnd().Split('\n')[^1]);
        Assert.InRange(option == "--out" ? RecordedScans(_ => { }) : StreetBag.Lines(_folder["out"]).Count, 1, Scans - 1);
    }

    // The tracks go through a pipe, which holds the replay back until the signal has been sent.
    private (Outcome Outcome, int Lines) Interrupt(string signal)
    {
        using (var mkfifo = new Launched("mkfifo", [_folder["pipe"]]))
        {
            mkfifo.Finish().Succeeded();
        }

        // A test runner that was started in the background has SIGINT ignored, and would pass that on.
        using var replay = new Launched("env", ["--default-signal=INT", "dotnet", Launched.Tracker, "replay", _folder["in"], "--tracks", _folder["pipe"], "--out", _folder["out"], "--stats", _folder["s.json"]]);
        var opening = Task.Run(() => new StreamReader(new FileStream(_folder["pipe"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite)));
        replay.WaitUntil(() => opening.IsCompleted);
        using var pipe = opening.Result;
        var lines = Enumerable.Range(0, 20).Select(_ => pipe.ReadLine()).ToList();
        replay.Signal(signal);
        for (string line; (line = pipe.ReadLine()) is not null; Thread.Sleep(5))
        {
            lines.Add(line);
        }

        Assert.All(lines, line => JsonElement.Parse(line));
        Assert.InRange(lines.Count, 20, Scans - 1);
        return (replay.Finish(), lines.Count);
    }

    private long RecordedScans(Action<string> warn)
    {
        using var bag = Bag.Open(_folder["out"], warn);
        return bag.Read(topic => topic.Name == "/extent_tracker/objects").Count();
    }
}
