using ExtentTracker.Bags;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Replay;

public sealed class RefusalTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public RefusalTests()
    {
        var cloud = DriveMessage.Cloud(1, "lidar", "time", [1, 2, 3, 0]);
        var withoutX = MessageReader.Read<PointCloud2Msg>(cloud.Payload);
        withoutX.Fields[0].Name = "u";
        withoutX.Data = new Blob(new byte[16]);

        Record("sound", cloud);
        Record("no-x", cloud with { Payload = MessageWriter.ToArray(withoutX) });
        Record("no-clouds", DriveMessage.Mounts(1) with { Topic = "/\u001b[2Jtf" });
        File.WriteAllText(_folder["notes.txt"], "precious");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("replay @missing", 1, "missing does not exist")]
    [InlineData("replay @notes.txt", 1, "notes.txt is not a bag")]
    [InlineData("info @notes.txt", 1, "notes.txt is not a bag")]
    [InlineData("replay @no-clouds --tracks @new", 1, "no-clouds has no clouds")]
    [InlineData("replay @no-x --tracks @new", 1, "/lidar/points cannot be tracked: .*'x'")]
    [InlineData("replay @sound -p modle:=vista", 1, "'modle'.*'model'")]
    [InlineData("replay @sound --params-file @missing", 1, "missing")]
    [InlineData("replay @sound --stats @new --tracks @notes.txt", 1, "notes.txt already exists.*--overwrite")]
    [InlineData("replay @sound --tracks @new --out @no-x", 1, "no-x already exists.*--overwrite")]
    [InlineData("replay @sound --tracks @new --stats @new", 2, "two outputs")]
    [InlineData("replay @sound --out @new --stats @new/metadata.yaml", 2, "two outputs")]
    [InlineData("replay @sound --topic /pionts", 1, "/pionts cannot be tracked.*/lidar/points")]
    [InlineData("replay @sound --start 5", 1, "0.000 s long.*--start 5")]
    [InlineData("parameters modle", 1, "'modle'.*'model'")]
    [InlineData("replay @sound --tracks --overwrite", 2, "--tracks")]
    [InlineData("replay @sound --trakcs @new", 2, "Unknown option '--trakcs'")]
    [InlineData("replay @sound -p model=vista", 2, "name:=value")]
    [InlineData("replay @sound --tracks -", 2, "/dev/stdout")]
    [InlineData("demo --report @new --out --truth", 2, "--out needs a value, not '--truth'")]
    [InlineData("evaluate --jsn @notes.txt @notes.txt", 2, "Unknown option '--jsn'")]
    [InlineData("info --jsn", 2, "Unknown option '--jsn'")]
    [InlineData("info ", 2, "BAG is empty")]
    [InlineData("replya @sound", 2, "no command 'replya'.* replay")]
    [InlineData("run --transport dds", 2, "one of: 'auto' 'rcl'")]
    [InlineData("replay", 2, "replay --help")]
    [InlineData("import kitti", 2, "'extent-tracker import kitti --help'")]
    public void A_mistake_gets_one_line_and_changes_no_file(string arguments, int exitCode, string message)
    {
        var before = Contents();

        var outcome = Launched.Run([.. arguments.Split(' ').Select(word => word.StartsWith('@') ? _folder[word[1..]] : word)]);

        Assert.Equal((exitCode, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches($"^error: .*{message}", Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("sound", "is an input")]
    [InlineData("alias", "is an input")]
    [InlineData("alias/sound_0.mcap", "is an input")]
    [InlineData("no-x", "holds more than a bag")]
    [InlineData("collection", "holds more than a bag")]
    public void Even_when_asked_an_out_bag_replaces_only_a_bag_that_is_no_input(string output, string reason)
    {
        Directory.CreateSymbolicLink(_folder["alias"], "sound");
        _folder.Write("no-x/notes.txt", [1]);
        _folder.Write("collection/monday.mcap", [1]);
        var guard = new OutputGuard(overwrite: true, _folder["sound/sound_0.mcap"]);

        Assert.Contains(reason, Assert.Throws<Core.InputException>(() => guard.CheckBag(_folder[output])).Message);
    }

    [Fact]
    public void When_asked_it_replaces_earlier_outputs()
    {
        Launched.Run("replay", _folder["sound"], "--tracks", _folder["notes.txt"], "--out", _folder["no-x"], "--overwrite").Succeeded();

        Assert.Single(StreetBag.Lines(_folder["notes.txt"]));
        using var bag = Bag.Open(_folder["no-x"], Assert.Fail);
        Assert.Equal(1, bag.Topics.Single(topic => topic.Name == "/extent_tracker/objects").Count);
    }

    [Fact]
    public void Files_may_lie_in_the_folder_of_the_out_bag()
    {
        Launched.Run("replay", _folder["sound"], "--out", _folder["result"], "--tracks", _folder["result/tracks.jsonl"]).Succeeded();

        Assert.Single(StreetBag.Lines(_folder["result/tracks.jsonl"]));
        using var bag = Bag.Open(_folder["result"], Assert.Fail);
        Assert.Equal(1, bag.Topics.Single(topic => topic.Name == "/extent_tracker/objects").Count);
    }

    [Fact]
    public void Even_when_asked_it_keeps_the_dictionary_that_it_reads()
    {
        var path = _folder["shapes.yaml"];
        File.WriteAllText(path, "version: 1\nextends: road_users\n");

        Assert.Contains("is an input", Launched.Run("replay", _folder["sound"], "-p", $"dictionary:={path}", "--tracks", path, "--overwrite").Errors);
        Assert.StartsWith("version", File.ReadAllText(path));
    }

    [Fact]
    public void A_command_answers_version_without_its_arguments() => Assert.Matches(@"^\d+\.\d+\.\d+", Launched.Run("replay", "--version").Succeeded().Output);

    [Fact]
    public void A_topics_name_cannot_drive_the_terminal() =>
        Assert.Contains("/?[2Jtf", Launched.Run("info", _folder["no-clouds"]).Succeeded().Output);

    private void Record(string name, DriveMessage message)
    {
        using var writer = new DriveWriter(new BagWriter(_folder[name]), truth: null);
        writer.Write(message);
    }

    private Dictionary<string, string> Contents() =>
        Directory.GetFiles(_folder.Root, "*", SearchOption.AllDirectories).ToDictionary(file => file, file => Convert.ToHexString(File.ReadAllBytes(file)));
}
