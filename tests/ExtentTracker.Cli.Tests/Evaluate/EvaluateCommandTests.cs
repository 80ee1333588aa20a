using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Evaluate;

public sealed class EvaluateCommandTests : IDisposable
{
    private const string Line = """{"stamp": 1, "objects": [{"id": 1, "class": "[red]car", "x": 5, "y": 0, "yaw": 0, "vx": 0, "vy": 0, "length": 4, "width": 2}]}""";
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void The_headline_figures_agree_with_the_recordings_own_scorer()
    {
        var random = new Random(1);
        string[] files =
        [
            .. Directory.GetFiles(TestData.Find("recordings"), "truth.jsonl", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
                .SelectMany((truth, i) => new[] { truth, Write($"{i}.jsonl", string.Join('\n', File.ReadLines(truth).Select(line => Spoil(line, random)))) }),
        ];

        using var scorer = new Launched("python3", [TestData.Find("tools", "score.py"), "--json", .. files]);
        var ours = JsonElement.Parse(Launched.Run(["evaluate", "--json", .. files]).Succeeded().Output);

        var theirs = JsonElement.Parse(scorer.Finish().Succeeded().Output).EnumerateObject().ToList();
        Assert.Equal(11, theirs.Count(figure => figure.Value.GetDouble() is not (0 or 1)));
        Assert.All(theirs, figure => Assert.Equal(figure.Value.GetDouble(), ours.GetProperty(figure.Name).GetDouble(), 0.00051));
    }

    [Fact]
    public void Files_as_editors_save_them_score_alike_and_a_class_name_stays_text()
    {
        var saved = _folder.Write("saved.jsonl", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes($"\r\n{Line}\r\n\r\n")]);

        var table = Launched.Run("evaluate", Write("truth.jsonl", Line), saved).Succeeded().Output;

        Assert.Matches(@"all +\[red\]car", table);
        Assert.Matches("HOTA +1 +1", table);
    }

    [Fact]
    public void A_cut_off_last_line_and_scans_with_no_tracks_are_warned_of()
    {
        var later = Line.Replace("\"stamp\": 1", "\"stamp\": 2");

        var outcome = Launched.Run("evaluate", Write("truth.jsonl", $"{Line}\n{later}"), Write("tracks.jsonl", $"{Line}\n{later[..40]}"), "--json").Succeeded();

        Assert.Contains("line 2: cut off", outcome.Errors);
        Assert.Contains("1 of the 2 scans", outcome.Errors);
        Assert.Equal(0.5, JsonElement.Parse(outcome.Output).GetProperty("recall").GetDouble());
    }

    [Theory]
    [InlineData("7.0", "Car")]
    [InlineData("\"9f2c\"", " CAR")]
    public void Ids_and_classes_are_read_as_other_programs_write_them(string id, string name)
    {
        var labels = Line.Replace("\"id\": 1", $"\"id\": {id}").Replace("[red]car", name);

        var outcome = Launched.Run("evaluate", Write("truth.jsonl", labels), Write("tracks.jsonl", Line.Replace("[red]", "")), "--json").Succeeded();

        var result = JsonElement.Parse(outcome.Output);
        Assert.Equal((1, 1, ""), (result.GetProperty("class_accuracy").GetDouble(), result.GetProperty("box_iou").GetDouble(), outcome.Errors));
        Assert.Equal("car", Assert.Single(result.GetProperty("classes").EnumerateObject()).Name);
    }

    [Fact]
    public void Another_frame_and_a_class_that_no_track_can_have_are_warned_of()
    {
        static string In(string frame) => Line.Replace("{\"stamp\"", $"{{\"frame_id\": \"{frame}\", \"stamp\"");
        var truth = Write("truth.jsonl", In("/map"));

        Assert.Empty(Launched.Run("evaluate", truth, Write("same.jsonl", In("map"))).Succeeded().Errors);
        Assert.Matches(@"'map'.*'odom'.*\n.*no track has.*\[red\]car", Launched.Run("evaluate", truth, Write("other.jsonl", In("odom").Replace("[red]", ""))).Succeeded().Errors);
    }

    [Fact]
    public void Files_in_the_wrong_order_are_warned_of_whichever_of_them_says_where_the_ego_is()
    {
        var truth = Write("truth.jsonl", Line);
        var tracks = Write("tracks.jsonl", Line.Replace("\"id\"", "\"existence\": 1, \"id\"").Replace("{\"stamp\"", "{\"ego\": {\"x\": 0, \"y\": 0, \"yaw\": 0}, \"stamp\""));

        Assert.Empty(Launched.Run("evaluate", truth, tracks).Succeeded().Errors);
        Assert.Contains("The truth file comes first", Launched.Run("evaluate", tracks, truth).Succeeded().Errors);
    }

    [Fact]
    public void A_signal_ends_it_in_the_middle_of_its_work()
    {
        // Once the warning of the first pair is out, the second is being read from a pipe that never ends.
        var (truth, pipe) = (Write("truth.jsonl", $"{Line}\n{{"), _folder["pipe"]);
        using var maker = new Launched("mkfifo", [pipe]);
        maker.Finish().Succeeded();
        using var launched = new Launched("dotnet", [Launched.Tracker, "evaluate", truth, truth, pipe, pipe]);
        launched.AwaitLogLine("cut off");

        launched.Signal("TERM");

        var outcome = launched.Finish();
        Assert.Equal((1, true), (outcome.ExitCode, outcome.Errors.EndsWith("error: Interrupted.\n", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("\"id\": 1", "\"id\": 1.5", "'id' must be a whole number")]
    [InlineData("\"x\": 5", "\"x\": \"five\"", "'x' is missing, or is not a number")]
    [InlineData("\"x\": 5", "\"x\": 1e999", "'x' is out of range")]
    [InlineData("\"width\": 2", "\"width\": -2", "'width' is negative")]
    [InlineData("objects", "things", "'objects' is missing")]
    [InlineData("{\"stamp\"", "stamp", "not valid JSON at 'stamp")]
    [InlineData("\"x\": 5", "\"x\": NaN", "not valid JSON at 'NaN")]
    [InlineData("{\"stamp\"", "[\n{\"stamp\"", "not valid JSON by itself")]
    public void A_bad_line_is_named(string good, string bad, string reason)
    {
        var outcome = Launched.Run("evaluate", Write("truth.jsonl", Line), Write("tracks.jsonl", $"{Line}\n{Line.Replace(good, bad)}\n"));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"tracks.jsonl, line 2: {reason}", outcome.Errors);
    }

    /// <summary>Makes tracks of labels, with every kind of fault: noise, misses, changed ids and classes, and strays.</summary>
    private static string Spoil(string line, Random random)
    {
        var frame = JsonNode.Parse(line);
        var tracks = new JsonArray();
        foreach (var label in frame["objects"].AsArray())
        {
            foreach (var (chance, reach, ids) in new[] { (0.9, 1.6, 0), (0.2, 12, 10_000) }.Where(kind => random.NextDouble() < kind.Item1))
            {
                var track = label.DeepClone();
                track["id"] = (int)label["id"] + ids + (random.Next(30) == 0 ? 1000 : 0);
                track["class"] = random.Next(8) switch { 0 => "unknown", 1 => "bus", _ => (string)label["class"] };
                foreach (var (key, noise) in new[] { ("x", reach), ("y", reach), ("vx", 1.1), ("vy", 0.4), ("yaw", 2 * chance), ("length", 0.4) })
                {
                    track[key] = (double)label[key] + noise * (2 * random.NextDouble() - 1);
                }

                tracks.Add(track);
            }
        }

        return new JsonObject { ["stamp"] = (double)frame["stamp"] + 0.001, ["objects"] = tracks }.ToJsonString();
    }

    private string Write(string name, string text) => _folder.Write(name, Encoding.UTF8.GetBytes(text));
}
