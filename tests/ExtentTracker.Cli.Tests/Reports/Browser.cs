using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;

namespace ExtentTracker.Cli.Tests.Reports;

/// <summary>Opens a report in headless Chromium, with no network, and uses it by a script.</summary>
internal static partial class Browser
{
    /// <summary>Runs the body of an async function in the page, and returns what that returns.</summary>
    public static JsonElement Drive(string page, string body)
    {
        var script = $$"""
            (async () => { {{body}} })().catch(error => ({ error: `${error.stack}` })).then(result => {
              Object.assign(document.body.appendChild(document.createElement('pre')), { id: 'result', textContent: JSON.stringify(result) });
            });
            """;
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["page.html"], page.Replace("script-src ", $"script-src 'sha256-{hash}' ") + $"<script>{script}</script>");
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={folder["profile"]}", "--window-size=1400,1000", "--virtual-time-budget=20000",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--dump-dom", new Uri(folder["page.html"]).AbsoluteUri,
        ];
        using var chromium = new Launched("chromium", arguments);
        var outcome = chromium.Finish().Succeeded();
        var match = Result().Match(outcome.Output);
        Assert.True(match.Success, outcome.Errors);
        var result = JsonElement.Parse(WebUtility.HtmlDecode(match.Groups[1].Value));
        Assert.False(result.TryGetProperty("error", out var error), $"{error}");
        return result;
    }

    [GeneratedRegex("<pre id=\"result\">(.*?)</pre>")]
    private static partial Regex Result();
}
