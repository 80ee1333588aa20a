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

public class ReportTests : IOutputSink
{
    private const string Markup = "</script><b id='b'>&amp;{{data}}<!--";

    private const string Probes = """
        const get = id => document.getElementById(id);
        const picture = id => get(id).toDataURL();
        const inked = canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.filter((value, i) => i % 4 === 3 && value > 0).length;
        const scrubTo = index => { get('scrub').value = index; get('scrub').dispatchEvent(new Event('input')); };
        """;

    [Fact]
    public void The_page_draws_scrubs_plays_and_selects()
    {
        var result = Browser.Drive(Page(Record("street", scans: 30), new ParameterSet()), Probes + """
            const leastInk = Math.min(...[...document.querySelectorAll('canvas')].map(inked));
            scrubTo(0);
            const start = picture('map');
            scrubTo(20);
            const scrubbed = { clock: get('clock').textContent, changed: picture('map') !== start };
            get('play').click();
            await new Promise(done => setTimeout(done, 2000));
            const played = get('clock').textContent;
            const card = get('gallery').lastChild, shape = picture('shape');
            card.click();
            const selected = get('object-name').textContent.replace(/Object |:/g, '') === card.textContent && picture('shape') !== shape;
            const map = get('map').getBoundingClientRect(), { object, centre } = state.drawn.at(-1);
            get('map').dispatchEvent(new MouseEvent('click', { clientX: map.left + centre[0], clientY: map.top + centre[1] }));
            const picked = get('object-name').textContent.startsWith(`Object ${object.id}:`);
            return { leastInk, ...scrubbed, played, selected, picked, cards: get('gallery').children.length, loads: performance.getEntriesByType('resource').length };
            """);

        Assert.InRange(result.GetProperty("leastInk").GetInt32(), 300, int.MaxValue);
        Assert.Equal(("2.0 s", "2.9 s"), (result.GetProperty("clock").GetString(), result.GetProperty("played").GetString()));
        Assert.All(["changed", "selected", "picked"], key => Assert.True(result.GetProperty(key).GetBoolean(), key));
        Assert.InRange(result.GetProperty("cards").GetInt32(), 5, 24);
        Assert.Equal(0, result.GetProperty("loads").GetInt32());
    }

    [Fact]
    public void Topic_frame_and_class_names_stay_text_and_a_warning_shows_its_cure()
    {
        var parameters = new ParameterSet();
        parameters.Set("lidar_topics", new[] { Markup });
        var warning = new RaisedWarning(new Warning("id", "Something failed.", "Try this."), Markup, Markup) { Count = 3 };
        var page = Page(Record(Markup, scans: 8, className: Markup), parameters, warning);

        var result = Browser.Drive(page, Probes + """
            const texts = Object.fromEntries(['title', 'summary', 'inputs', 'gallery', 'object-name', 'warnings'].map(id => [id, get(id).textContent]));
            return { texts, elements: document.querySelectorAll('b').length };
            """);

        Assert.Equal(0, result.GetProperty("elements").GetInt32());
        Assert.All(result.GetProperty("texts").EnumerateObject(), text => Assert.Contains(Markup, text.Value.GetString()));
        Assert.EndsWith("(3 times)Try this.", result.GetProperty("texts").GetProperty("warnings").GetString());
    }

    [Fact]
    public void A_run_with_no_scans_still_gives_a_page()
    {
        var result = Browser.Drive(Page(new Report("nothing"), new ParameterSet()), Probes + "get('play').click(); return { ink: inked(get('map')) };");

        Assert.InRange(result.GetProperty("ink").GetInt32(), 100, int.MaxValue);
    }

    [Fact]
    public void An_hour_stays_under_20_megabytes_and_can_be_watched_to_its_end()
    {
        var page = Page(Record("an hour", scans: 10, repeats: 1800), new ParameterSet());

        var result = Browser.Drive(page, Probes + "scrubTo(get('scrub').max); return { end: parseFloat(get('clock').textContent), note: get('view-note').textContent };");

        Assert.InRange(Encoding.UTF8.GetByteCount(page), 5_000_000, 20_000_000);
        Assert.InRange(result.GetProperty("end").GetDouble(), 3570, 3601);
        Assert.Contains("One scan in", result.GetProperty("note").GetString());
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
