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
    [InlineData("Microsoft.Extensions")]
    [InlineData("Serilog")]
    [InlineData("System.Console")]
    [InlineData("System.Net")]
    public void The_core_has_no_host_log_console_or_network(string library) =>
        Assert.DoesNotContain(typeof(Tracker).Assembly.GetReferencedAssemblies(), assembly => assembly.Name.StartsWith(library, StringComparison.Ordinal));

    private static string ShortName(string project) => Path.GetFileNameWithoutExtension(project)["ExtentTracker.".Length..];
}
