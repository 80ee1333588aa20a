using System.Text.Json;
using ExtentTracker.Cli.Tests.Replay;

namespace ExtentTracker.Cli.Tests;

public class ExperimentCommandTests
{
    [Fact]
    public void Every_papers_experiment_is_offered() =>
        Assert.Contains("bspline, gp, linear-spline, priority, rectangle", Launched.Run("experiment", "--help").Succeeded().Output);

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
