using System.CommandLine;
using System.Xml.Linq;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests;

public class HelpTests
{
    public static TheoryData<string> Commands => [.. Paths(CommandLine.CreateRoot(), "")];

    [Fact]
    public void The_commands_are_the_documented_ones() =>
        Assert.Equal(["", "demo", "evaluate", "experiment", "fit-classes", "import", "import kitti", "info", "parameters", "replay", "run"], Paths(CommandLine.CreateRoot(), ""));

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_explains_the_command_and_each_of_its_arguments_and_options(string path)
    {
        var words = path.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var command = words.Aggregate((Command)CommandLine.CreateRoot(), (parent, name) => parent.Subcommands.Single(child => child.Name == name));

        var help = Launched.Run([.. words, "--help"]).Succeeded();

        Assert.Empty(help.Errors);
        Assert.Contains($"extent-tracker {path}".Trim(), help.Output);
        Assert.All(command.Children.Where(symbol => !symbol.Hidden).Append(command), symbol =>
        {
            Assert.False(string.IsNullOrWhiteSpace(symbol.Description), $"{symbol.Name} has no description");
            Assert.Contains(symbol.Description, help.Output);
        });
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Version_is_that_of_the_packages(string path)
    {
        var version = XDocument.Load(Path.Combine(TestData.Checkout, "Directory.Build.props")).Descendants("Version").Single().Value;

        var output = Launched.Run([.. path.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--version"]).Succeeded().Output;

        Assert.Equal(version, output.Trim().Split('+')[0]);
    }

    [Theory]
    [InlineData("experiment", "no-such-paper")]
    [InlineData("experiment", "gp", "--runs", "0")]
    [InlineData("evaluate", "truth")]
    [InlineData("evaluate", "truth", "tracks", "truth")]
    [InlineData("evaluate", "truth", "tracks", "--reach", "-1")]
    [InlineData("demo", "--truth", "labels")]
    [InlineData("replay", "bag", "--start", "-1")]
    [InlineData("replay", "bag", "--duration", "1,5")]
    [InlineData("info", "bag", "--rate", "0")]
    [InlineData("import")]
    [InlineData("import", "kitti", "drive")]
    public void Bad_usage_is_one_line_and_exit_code_two(params string[] arguments)
    {
        var outcome = Launched.Run(arguments);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches("^error: [^\n]+\n$", outcome.Errors);
    }

    private static IEnumerable<string> Paths(Command command, string path) =>
        command.Subcommands.SelectMany(child => Paths(child, $"{path} {child.Name}".Trim())).Prepend(path);
}
