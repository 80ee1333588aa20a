using System.Xml.Linq;
using ExtentTracker.Core;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests;

public class ProjectReferenceTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Core"] = [],
        ["Ros"] = ["Core"],
        ["Transports"] = ["Core", "Ros"],
        ["Bags"] = ["Core", "Ros"],
        ["RclDotnet"] = ["Core", "Ros", "Transports"],
        ["Lab"] = ["Core", "Ros", "Bags"],
        ["Cli"] = ["Core", "Ros", "Transports", "RclDotnet", "Bags", "Lab"],
    };

    [Fact]
    public void References_point_one_way()
    {
        var projects = Directory.GetDirectories(Path.Combine(TestData.Checkout, "src")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).ToList();

        Assert.Contains("Core", projects.Select(ShortName));
        Assert.All(projects, project =>
        {
            var used = XDocument.Load(project).Descendants("ProjectReference").Select(reference => ShortName((string)reference.Attribute("Include")));
            Assert.Empty(used.Except(Assert.Contains(ShortName(project), MayUse)));
        });
    }

    [Theory]
    [InlineData("Ros")]
    [InlineData("Transports")]
    [InlineData("Bags")]
    [InlineData("Cli")]
    public void References_between_the_folders_of_a_project_point_one_way(string project)
    {
        var cycles = FolderGraph.Read(Path.Combine(TestData.Checkout, "src", "ExtentTracker." + project)).Cycles.ToList();

        Assert.True(cycles.Count == 0, string.Join('\n', cycles));
    }

    /// <summary>The core's root is its public face: the scan and options that all folders read, and the tracker that calls them all.</summary>
    [Fact]
    public void References_between_the_cores_folders_point_one_way()
    {
        var cycles = FolderGraph.Read(Path.Combine(TestData.Checkout, "src", "ExtentTracker.Core"), withRoot: false).Cycles.ToList();

        Assert.True(cycles.Count == 0, string.Join('\n', cycles));
    }

    [Fact]
    public void Only_a_track_itself_writes_its_state()
    {
        var track = typeof(Core.Tracks.Track);

        Assert.All(track.GetProperties(), property => Assert.True(property.SetMethod is null or { IsPrivate: true }, property.Name));
        Assert.All(track.GetFields(), field => Assert.True(field.IsLiteral, field.Name));
    }

    [Fact]
    public void A_cycle_is_found_through_a_using_a_qualified_name_and_the_root_namespace()
    {
        var graph = new FolderGraph("P", new()
        {
            ["Top.cs"] = "using P.A;\ninternal class Top;",
            ["A/First.cs"] = "internal class First(B.Second second);",
            ["B/Deep/Second.cs"] = "internal record struct Second(Top Owner);",
            ["C/Third.cs"] = "using P.A;\ninternal class Third;",
        });

        Assert.Equal(["A/First.cs refers to B", "B/Deep/Second.cs refers to (root)", "Top.cs refers to A"], graph.Cycles.Order());
    }

    [Theory]
    [InlineData("Microsoft.Extensions")]
    [InlineData("Serilog")]
    [InlineData("System.Console")]
    [InlineData("System.Net")]
    public void The_core_has_no_host_log_console_or_network(string library) =>
        Assert.DoesNotContain(typeof(Tracker).Assembly.GetReferencedAssemblies(), assembly => assembly.Name.StartsWith(library, StringComparison.Ordinal));

    private static string ShortName(string project) => Path.GetFileNameWithoutExtension(project)["ExtentTracker.".Length..];
}
