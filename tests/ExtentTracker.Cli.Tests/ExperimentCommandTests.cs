using System.Text.Json;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests;

public class ExperimentCommandTests
{
    [Fact]
    public void Every_papers_experiment_is_offered() =>
        Assert.Contains("bspline, gp, linear-spline, priority, rectangle", Launched.Run("experiment", "--help").Succeeded().Output);

    [Theory]
    [InlineData("gp", "has no truth.jsonl")]
    [InlineData("rectangle", "Only the gp experiment takes a recording")]
    public void A_recording_that_cannot_be_used_is_refused_with_the_reason(string experiment, string reason)
    {
        using var folder = new ScratchFolder();
        var outcome = Launched.Run("experiment", experiment, folder["drive"]);

        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Contains(reason, outcome.Errors);
    }

    [Fact]
    public void Json_has_the_rows_of_the_table()
    {
        var table = Launched.Run("experiment", "rectangle", "--runs", "1").Succeeded().Output;
        var rows = JsonElement.Parse(Launched.Run("experiment", "rectangle", "--runs", "1", "--json").Succeeded().Output).GetProperty("rows").EnumerateArray().ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            Assert.Equal(["case", "metric", "value", "paper", "target", "better"], row.EnumerateObject().Select(key => key.Name));
            Assert.Matches("^(higher|lower)$", row.GetProperty("better").GetString());
            Assert.Contains(table.Split('\n'), line => line.Contains(row.GetProperty("case").GetString()) && line.Contains(row.GetProperty("metric").GetString()));
        });
        Assert.Contains(ResultOutput.Number(rows[0].GetProperty("value").GetDouble()), table);
    }
}
