using System.Text;
using ExtentTracker.Core;
using ExtentTracker.Lab.Reports;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Cli.Tests.Reports;

[Collection(nameof(Alone))]
public class ReportTests : IOutputSink
{
    private const string Markup = "</script><b id='b'>&amp;{{data}}<!--";

    [Fact]
    public async Task Topic_frame_and_class_names_stay_text_and_a_warning_shows_its_cure()
    {
        var parameters = new ParameterSet();
        parameters.Set("lidar_topics", new[] { Markup });
        var warning = new RaisedWarning(new Warning("id", "Something failed.", "Try this."), Markup, Markup) { Count = 3 };

        await using var browser = await Browser.Open(Page(Record(Markup, scans: 8, className: Markup), parameters, warning));

        Assert.Equal(0, await browser.Read<int>("document.querySelectorAll('b').length"));
        await Assert.AllAsync(["title", "summary", "inputs", "legend", "object-name", "warnings"], async id => Assert.Contains(Markup, await browser.TextOf(id)));
        Assert.EndsWith("(3 times)Try this.", await browser.TextOf("warnings"));
    }

    [Fact]
    public async Task A_run_with_no_scans_still_gives_a_page()
    {
        await using var browser = await Browser.Open(Page(new Report("nothing"), new ParameterSet()));

        await browser.Press(" ", "End", "f", "w");

        Assert.StartsWith("Nothing was tracked.", await browser.TextOf("verdict"));
    }

    [Fact]
    public async Task An_hour_stays_under_20_megabytes_and_can_be_watched_to_its_end()
    {
        var page = Page(Record("an hour", scans: 10, repeats: 1800), new ParameterSet());
        await using var browser = await Browser.Open(page);

        await browser.Press("End");

        Assert.InRange(Encoding.UTF8.GetByteCount(page), 5_000_000, 20_000_000);
        Assert.InRange(await browser.Read<double>("parseFloat(byId('clock').textContent)"), 3570, 3601);
        Assert.Contains("one scan in", await browser.TextOf("view-note"), StringComparison.OrdinalIgnoreCase);
    }

    bool IOutputSink.Wants(Topic topic) => false;

    void IOutputSink.Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
    }

    /// <summary>The street's first scans, and then the last of them again every 2 s. The name serves as title and as frame.</summary>
    private static Report Record(string name, int scans, int repeats = 0, string className = null)
    {
        var (report, tracker) = (new Report(name), new Tracker(new TrackerOptions()));
        var street = Simulator.Run(Street.Build(Lidar.Spinning()), scans / 10.0).ToList();
        for (var k = 0; k < scans + repeats; k++)
        {
            var scan = street[Math.Min(k, scans - 1)].Scan;
            if (k < scans)
            {
                tracker.Update(scan);
                tracker.Objects.ToList().ForEach(o => o.Class = className ?? o.Class);
            }

            report.Add(new ProcessedScan { Scan = scan, Tracker = tracker, Stamp = k * 100_000_000L + Math.Max(0, k - scans) * 1_900_000_000L, FrameId = name, Topic = name, IsPublished = true, Latency = new(1, 2, 3 + k % 2) });
        }

        return report;
    }

    private string Page(Report report, ParameterSet parameters, params RaisedWarning[] warnings)
    {
        using var stream = new MemoryStream();
        report.Write(stream, new Pipeline(parameters, this, NullLogger.Instance, live: false), warnings);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
