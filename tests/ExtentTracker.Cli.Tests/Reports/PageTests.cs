using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;
using PuppeteerSharp.Input;

namespace ExtentTracker.Cli.Tests.Reports;

[Collection(nameof(Alone))]
public sealed class PageTests(PageTests.DemoPage demo) : IClassFixture<PageTests.DemoPage>
{
    /// <summary>A view's picture with nothing in it is a fifth of this.</summary>
    private const int DrawnBytes = 20_000;

    [Fact]
    public async Task The_mouse_orbits_pans_zooms_and_selects()
    {
        await using var browser = await Browser.Open(demo.Html);
        var (opened, start) = (await browser.PictureOf("scene"), await View.Of(browser));
        Assert.False(await browser.Read<bool>("scene.isFlat"));
        Assert.InRange(opened.Length, DrawnBytes, int.MaxValue);

        await browser.Drag("scene", 100, 40);
        Assert.Equal(start with { Azimuth = Math.Round(start.Azimuth - 0.5, 3), Elevation = Math.Round(start.Elevation + 0.2, 3) }, await View.Of(browser));
        Assert.NotEqual(opened, await browser.PictureOf("scene"));

        await browser.Drag("scene", 100, 0, MouseButton.Right);
        Assert.NotEqual(start.X, (await View.Of(browser)).X);

        await browser.Page.Mouse.WheelAsync(0, -200);
        await browser.Page.WaitForExpressionAsync($"scene.camera.distance < {(int)start.Distance}", new() { PollingInterval = 50 });

        await browser.Press("r");
        Assert.Equal(start, await View.Of(browser));

        var other = await browser.Read<decimal[]>("""
            (() => {
              const { left, top } = byId('scene').getBoundingClientRect(), { lens } = scene;
              const offCentre = ({ centre }) => Math.hypot(lens.project(centre)[0] - lens.width / 2, lens.project(centre)[1] - lens.height / 2);
              const [object] = recording.frame(state.index).objects.filter(({ id }) => id !== state.selectedId && recording.shape(id)).sort((a, b) => offCentre(a) - offCentre(b));
              const [x, y] = lens.project(object.centre);
              return [object.id, left + x, top + y];
            })()
            """);
        var shape = await browser.PictureOf("shape");
        await browser.Page.Mouse.ClickAsync(other[1], other[2]);
        Assert.StartsWith($"Object {other[0]}:", await browser.TextOf("object-name"));
        Assert.Contains("of its returns", await browser.TextOf("object-facts"));
        Assert.NotEqual(shape, await browser.PictureOf("shape"));
        Assert.Equal(0, await browser.Read<int>("performance.getEntriesByType('resource').length"));
    }

    [Fact]
    public async Task Keys_step_play_follow_recolour_and_find_the_worst_frames()
    {
        await using var browser = await Browser.Open(demo.Html);
        Assert.StartsWith("Tracked", await browser.TextOf("verdict"));
        Assert.Contains("/lidar/points", await browser.TextOf("choices"));
        Assert.DoesNotContain("unknown", await browser.Read<string>("byId('gallery').firstChild.textContent"));

        await browser.Press("Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft");
        Assert.Equal("0.20 s", await browser.TextOf("clock"));

        await browser.Press("]", "]", " ");
        await browser.Page.WaitForExpressionAsync("state.index === recording.frames.length - 1", new() { PollingInterval = 50 });
        Assert.Equal("4", await browser.Read<string>("byId('speed').value"));

        await browser.Press("f", "t");
        Assert.True(await browser.Read<bool>("scene.camera.isTop"));
        Assert.Equal(await browser.Read<double>("recording.object(state.index, state.selectedId).centre[0]"), (await View.Of(browser)).X, tolerance: 0.01);

        Assert.Contains("pedestrian", await browser.TextOf("legend"));
        await browser.Press("c");
        Assert.Contains("personal", await browser.TextOf("legend"));

        await browser.Press("w");
        Assert.Equal(await browser.Read<string>("`${recording.worst[0].frame.time.toFixed(2)} s`"), await browser.TextOf("clock"));
        Assert.NotEqual(0, await browser.Read<int>("recording.frame(state.index).labels.length"));

        await browser.Page.ClickAsync("#gallery button:nth-child(2)");
        await browser.Page.FocusAsync("#growth");
        await browser.Press("Home");
        Assert.Equal(await browser.Read<int>("recording.shapes[1].id"), await browser.Read<int>("state.selectedId"));
        Assert.StartsWith("Stage 1 of", await browser.TextOf("object-facts"));
    }

    [Fact]
    public async Task Without_WebGL_the_view_is_flat_and_a_drag_pans_it()
    {
        await using var browser = await Browser.Open(demo.Html, hasWebGl: false);
        var start = await View.Of(browser);

        await browser.Drag("scene", 100, 0);

        var moved = await View.Of(browser);
        Assert.Contains("no WebGL", await browser.TextOf("view-note"));
        Assert.Equal(start.Azimuth, moved.Azimuth);
        Assert.NotEqual(start.X, moved.X);
        Assert.InRange((await browser.PictureOf("scene")).Length, DrawnBytes, int.MaxValue);
    }

    /// <summary>The report of the demo's first 4 s, with its labels.</summary>
    public sealed class DemoPage
    {
        public DemoPage()
        {
            using var folder = new ScratchFolder();
            Launched.Run("demo", "--out", folder["bag"], "--truth", folder["truth"], "--report", folder["demo.html"]).Succeeded();
            Launched.Run("replay", folder["bag"], "--duration", "4", "--truth", folder["truth"], "--report", folder["page.html"]).Succeeded();
            Html = File.ReadAllText(folder["page.html"]);
        }

        public string Html { get; }
    }

    private sealed record View(double Azimuth, double Elevation, double Distance, double X)
    {
        public static async Task<View> Of(Browser browser)
        {
            var values = await browser.Read<double[]>("[scene.camera.azimuth, scene.camera.elevation, scene.camera.distance, scene.camera.target[0]]");
            return new(Math.Round(values[0], 3), Math.Round(values[1], 3), Math.Round(values[2], 3), Math.Round(values[3], 3));
        }
    }
}
