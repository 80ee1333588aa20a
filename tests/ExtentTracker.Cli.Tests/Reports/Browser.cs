using System.Collections.Concurrent;
using ExtentTracker.Tests;
using PuppeteerSharp;
using PuppeteerSharp.Input;

namespace ExtentTracker.Cli.Tests.Reports;

/// <summary>A report in headless Chromium, with no network, used through the mouse and the keyboard.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private const int Timeout = 120_000;

    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _faults = [];
    private IBrowser _chromium;

    public IPage Page { get; private set; }

    public static async Task<Browser> Open(string html, bool hasWebGl = true)
    {
        var browser = new Browser();
        await File.WriteAllTextAsync(browser._folder["page.html"], html);
        browser._chromium = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("PATH").Split(':').Select(folder => Path.Combine(folder, "chromium")).First(File.Exists),
            UserDataDir = browser._folder["profile"],
            DefaultViewport = new() { Width = 1400, Height = 1000 },
            Timeout = Timeout,
            Args =
            [
                "--disable-quic", "--disable-component-update", "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                .. hasWebGl ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] : new[] { "--disable-gpu", "--disable-3d-apis" },
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        var page = browser.Page = await browser._chromium.NewPageAsync();
        page.DefaultTimeout = Timeout;
        page.PageError += (_, error) => browser._faults.Enqueue(error.Message);
        await page.GoToAsync(new Uri(browser._folder["page.html"]).AbsoluteUri);
        return browser;
    }

    public Task<T> Read<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public Task<string> TextOf(string id) => Read<string>($"byId('{id}').textContent");

    /// <summary>As a PNG. A plain background takes few bytes.</summary>
    public async Task<byte[]> PictureOf(string id)
    {
        await Page.EvaluateExpressionAsync("new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(drawn)))");
        return await (await Page.QuerySelectorAsync($"#{id}")).ScreenshotDataAsync();
    }

    public async Task Press(params string[] keys)
    {
        foreach (var key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }
    }

    public async Task Drag(string id, int dx, int dy, MouseButton button = MouseButton.Left)
    {
        await Page.HoverAsync($"#{id}");
        var box = await (await Page.QuerySelectorAsync($"#{id}")).BoundingBoxAsync();
        await Page.Mouse.DownAsync(new() { Button = button });
        await Page.Mouse.MoveAsync(box.X + box.Width / 2 + dx, box.Y + box.Height / 2 + dy, new() { Steps = 2 });
        await Page.Mouse.UpAsync(new() { Button = button });
    }

    public async ValueTask DisposeAsync()
    {
        await _chromium.DisposeAsync();
        _folder.Dispose();
        Assert.Empty(_faults);
    }
}
