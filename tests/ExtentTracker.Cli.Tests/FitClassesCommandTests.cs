using System.Text.Json;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests;

public sealed class FitClassesCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_model_fitted_without_a_recording_names_its_road_users_and_replay_loads_the_file()
    {
        Launched.Run("demo", "--out", _folder["bag"], "--truth", _folder["labels"], "--report", _folder["demo.html"]).Succeeded();
        File.Move(_folder["labels"], _folder["bag/truth.jsonl"]);

        var output = Launched.Run("fit-classes", _folder["bag"], "--scenes", "16", "--leave-out", "--json", "--out", _folder["model.yaml"]).Succeeded().Output;

        var rows = JsonElement.Parse(output).GetProperty("left_out");
        Assert.Equal(["bag", "pooled"], rows.EnumerateArray().Select(row => row.GetProperty("recording").GetString()));
        Assert.InRange(rows[0].GetProperty("figures").GetProperty("class_accuracy").GetDouble(), 0.8, 1);
        Assert.NotEqual(Tracks(), Tracks("-p", $"classification.model:={_folder["model.yaml"]}"));

        string Tracks(params string[] flags)
        {
            Launched.Run(["replay", _folder["bag"], "--duration", "2", "--tracks", _folder["tracks"], "--overwrite", .. flags]).Succeeded();
            return File.ReadAllText(_folder["tracks"]);
        }
    }
}
