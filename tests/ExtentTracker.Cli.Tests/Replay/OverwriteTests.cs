using ExtentTracker.Bags;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Core;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

/// <summary>What --overwrite must never cost: an input under another name, or an earlier output when the run is refused.</summary>
public sealed class OverwriteTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public OverwriteTests()
    {
        foreach (var name in new[] { "in/bag", "earlier", "earlier.mcap" })
        {
            using var writer = new DriveWriter(new BagWriter(_folder[name]), truth: null);
            writer.Write(DriveMessage.Cloud(1, "lidar", "time", [5, 2, 3, 0]));
        }

        File.WriteAllText(_folder["tracks"], "earlier tracks");
        File.WriteAllText(_folder["stats"], "earlier stats");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ln in/bag/bag_0.mcap other", "--tracks other")]
    [InlineData("ln in/bag/metadata.yaml other", "--stats other")]
    [InlineData("cp -al in/bag other", "--out other")]
    [InlineData("mv in/bag/bag_0.mcap earlier/blob.mcap; ln -s ../../earlier/blob.mcap in/bag/bag_0.mcap", "--out earlier")]
    [InlineData("rm in/bag/metadata.yaml; echo damaged >in/bag/bag_1.mcap", "--out in/bag/bag_1.mcap")]
    [InlineData("true", "--tracks /dev/stdout >>in/bag/metadata.yaml")]
    public void An_input_is_known_under_any_name(string setUp, string outputs)
    {
        Shell(setUp).Succeeded();
        AssertRefused($"tracker replay in/bag --overwrite {outputs}", "is an input");
    }

    [SkippableFact]
    public void An_input_is_known_through_a_second_mount()
    {
        const string Mounted = "mkdir -p out; unshare -rm sh -c 'mount --bind in out && exec \"$@\"' -";
        Skip.If(Shell($"{Mounted} true").ExitCode != 0, "Mount namespaces are not allowed here");

        AssertRefused($"{Mounted} dotnet \"$0\" replay in/bag --out out/bag --overwrite", "is an input");
    }

    [Fact]
    public void A_copy_of_an_input_is_no_input_and_two_names_of_one_file_are_one_output()
    {
        Shell("cp -p in/bag/bag_0.mcap copy; ln copy twin").Succeeded();
        var guard = new OutputGuard(overwrite: true, _folder["in/bag/bag_0.mcap"]);

        guard.CheckFile(_folder["copy"]);

        Assert.Throws<UsageException>(() => guard.CheckFile(_folder["twin"]));
        Assert.Throws<InputException>(() => guard.CheckFile(_folder["in/../in/bag/bag_0.mcap"]));
    }

    [Theory]
    [InlineData("replay in/bag --out earlier --tracks tracks --stats new/deep/stats --report stats/report.html", "cannot be written")]
    [InlineData("replay in/bag --out new/bag --tracks tracks --report stats/report.html", "cannot be written")]
    [InlineData("replay in/bag --out earlier.mcap --tracks tracks --stats stats -p ego_motion:=tf", "no scan could be tracked")]
    [InlineData("demo --out earlier --truth tracks --report stats/report.html", "cannot be written")]
    public void A_refused_run_leaves_earlier_outputs_as_they_were(string arguments, string reason) => AssertRefused($"tracker {arguments} --overwrite", reason);

    [Fact]
    public void Tracks_on_a_redirected_standard_output_go_after_what_is_there_and_between_the_logs_lines()
    {
        Shell("tracker replay in/bag --tracks /dev/stdout >>tracks 2>&1").Succeeded();

        var lines = File.ReadAllLines(_folder["tracks"]);
        Assert.StartsWith("earlier tracksLidar", lines[0]);
        Assert.Single(lines, line => line.StartsWith("{\"version\"", StringComparison.Ordinal) && line.EndsWith('}'));
        Assert.Contains(lines, line => line.StartsWith("Tracked 1 scans", StringComparison.Ordinal));
    }

    private void AssertRefused(string command, string reason)
    {
        var before = Contents();

        var outcome = Shell(command);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(reason, outcome.Errors);
        Assert.Equal(before, Contents());
    }

    private Outcome Shell(string script)
    {
        using var shell = new Launched("sh", ["-c", $"tracker() {{ dotnet \"$0\" \"$@\"; }}; cd \"$1\"; {script}", Launched.Tracker, _folder.Root]);
        return shell.Finish();
    }

    private Dictionary<string, string> Contents() => Directory.GetFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories)
        .ToDictionary(entry => entry, entry => File.Exists(entry) ? Convert.ToHexString(File.ReadAllBytes(entry)) : "folder");
}
