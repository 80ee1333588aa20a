using System.Text.Json;
using ExtentTracker.Bags;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Ros.Tests.Serialization;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Promises;

/// <summary>The second promise: what a release wrote or read opens whole, and what read its outputs can read ours.</summary>
public sealed class StoredFormatTests : IDisposable
{
    /// <summary>Their keys are names of models and classes, which depend on the result.</summary>
    private static readonly string[] Tallies = ["objects_per_scan", "classes"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Released_parameter_files_set_the_same_values() =>
        Release.AssertKept(Release.Listing("parameter-files"), ContentListing.OfParameterFiles(Release.File("parameters")));

    [Fact]
    public void Released_dictionaries_give_the_same_shapes() =>
        Release.AssertKept(Release.Listing("dictionaries"), ContentListing.OfDictionaries(Release.File("dictionaries")));

    [Fact]
    public void Released_tracks_and_labels_get_the_figures_that_the_release_gave_them()
    {
        var outcome = Launched.Run("evaluate", Release.File("truth.jsonl"), Release.File("tracks.jsonl"), "--json").Succeeded();

        Assert.Empty(outcome.Errors);
        Release.AssertKept(ValuesOf(File.ReadAllText(Release.File("evaluate.json"))), ValuesOf(outcome.Output));
    }

    [Fact]
    public void A_released_output_bag_is_described_as_the_release_described_it()
    {
        var outcome = Launched.Run("info", Release.File("tracked"), "--json").Succeeded();

        Assert.Empty(outcome.Errors);
        Release.AssertKept(ValuesOf(File.ReadAllText(Release.File("info.json"))), ValuesOf(outcome.Output.Replace(Release.File() + "/", "", StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_message_of_a_released_output_bag_is_decoded_to_its_last_byte()
    {
        using var bag = Bag.Open(Release.File("tracked"), Assert.Fail);
        var count = 0;
        foreach (var message in bag.Read(_ => true))
        {
            var payload = message.Data.ToArray();
            Assert.Equal(payload, AnyMessage.All.Single(known => known.Type.Name == message.Topic.Type).Recode(payload, MessageEncoding.Cdr));
            count++;
        }

        Assert.Equal(JsonElement.Parse(File.ReadAllText(Release.File("info.json"))).GetProperty("count").GetInt32(), count);
    }

    [Fact]
    public void The_releases_own_replay_runs_and_its_outputs_keep_every_key_and_topic()
    {
        Launched.Run(
            "replay", Release.File("drive"), "--params-file", Release.File("parameters", "default.yaml"), "--params-file", Release.File("parameters", "all_outputs.yaml"),
            "--tracks", _folder["tracks.jsonl"], "--stats", _folder["stats.json"], "--out", _folder["tracked"]).Succeeded();

        var (released, present) = (File.ReadAllLines(Release.File("tracks.jsonl")), File.ReadAllLines(_folder["tracks.jsonl"]));
        Release.AssertKept(released.SelectMany(KeysOf), present.SelectMany(KeysOf));
        Assert.Equal(released.Select(HeadOf), present.Select(HeadOf));
        Release.AssertKept(KeysOf(File.ReadAllText(Release.File("stats.json"))), KeysOf(File.ReadAllText(_folder["stats.json"])));
        Release.AssertKept(TopicsOf(Release.File("tracked")), TopicsOf(_folder["tracked"]));
    }

    private static (int Version, decimal Stamp, string Frame) HeadOf(string line)
    {
        var scan = JsonElement.Parse(line);
        return (scan.GetProperty("version").GetInt32(), scan.GetProperty("stamp").GetDecimal(), scan.GetProperty("frame_id").GetString());
    }

    private static List<string> TopicsOf(string path)
    {
        using var bag = Bag.Open(path, Assert.Fail);
        return [.. bag.Topics.Where(topic => topic.Count > 0).Select(topic => $"{topic.Name} {topic.Type} {topic.Encoding}")];
    }

    private static IEnumerable<string> ValuesOf(string json) => Leaves(JsonElement.Parse(json), "", isTyping: false);

    private static IEnumerable<string> KeysOf(string json) => Leaves(JsonElement.Parse(json), "", isTyping: true);

    /// <summary>Each value under its path. When typing, only its type, and with all items of a list or tally under one path.</summary>
    private static IEnumerable<string> Leaves(JsonElement value, string path, bool isTyping) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(key => Leaves(key.Value, $"{path}.{(isTyping && Tallies.Contains(path.TrimStart('.')) ? "*" : key.Name)}", isTyping)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany((item, i) => Leaves(item, isTyping ? $"{path}[]" : $"{path}[{i}]", isTyping)),
        JsonValueKind.True or JsonValueKind.False when isTyping => [$"{path} Boolean"],
        _ => [$"{path} {(isTyping ? value.ValueKind : value.GetRawText())}"],
    };
}
