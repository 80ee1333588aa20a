using System.Text.Json;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Lab.Tests.Kitti;

namespace ExtentTracker.Cli.Tests;

public class ImportCommandTests
{
    [Fact]
    public void An_imported_drive_replays_with_no_options_and_scores_against_its_truth()
    {
        using var drive = new SyntheticKittiDrive();
        var (bag, truth, tracks) = (Path.Combine(drive.Root, "bag"), Path.Combine(drive.Root, "truth.jsonl"), Path.Combine(drive.Root, "tracks.jsonl"));
        string[] import = ["import", "kitti", drive.Folder, "--out", bag, "--truth", truth];

        Launched.Run(import).Succeeded();
        Assert.Contains("already exists", Launched.Run(import).Errors);
        Launched.Run("replay", bag, "--tracks", tracks).Succeeded();
        var scores = JsonElement.Parse(Launched.Run("evaluate", truth, tracks, "--json").Succeeded().Output);

        // Of twelve scans, the first few go to confirming the tracks.
        Assert.InRange(scores.GetProperty("recall").GetDouble(), 0.7, 1);
        Assert.InRange(scores.GetProperty("centre_rmse").GetDouble(), 0, 1);
    }
}
