using System.Text.Json;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class SurfaceTests
{
    [SkippableFact]
    public void Published_meshes_lie_within_a_decimetre_of_the_returns_that_come_later()
    {
        // Debian's own Python has the packages that scripts/test installs.
        string[] arguments = ["-B", TestData.Find("tools", "surface.py"), Path.ChangeExtension(Launched.Tracker, null), .. RecordedDrive.All.Select(drive => drive.Folder)];
        using var scorer = new Launched("/usr/bin/python3", arguments, ("OPENBLAS_NUM_THREADS", "1"));
        var metres = JsonSerializer.Deserialize<Dictionary<string, double>>(scorer.Finish().Succeeded().Output);

        Assert.InRange(metres["surface_vehicles"], 0, 0.10);
        Assert.InRange(metres["surface_others"], 0, 0.09);
    }

    [SkippableFact]
    public void The_gp_experiment_on_a_KITTI_drive_meets_the_papers_figures()
    {
        var output = Launched.Run("experiment", "gp", new RecordedDrive("city-turns").Folder, "--runs", "3", "--json").Succeeded().Output;
        var rows = JsonElement.Parse(output).GetProperty("rows").EnumerateArray().Where(row => row.GetProperty("target").ValueKind == JsonValueKind.Number).ToList();

        Assert.Equal(4, rows.Count);
        Assert.All(rows, row => Assert.InRange(row.GetProperty("value").GetDouble(), 0, row.GetProperty("target").GetDouble()));
    }
}
