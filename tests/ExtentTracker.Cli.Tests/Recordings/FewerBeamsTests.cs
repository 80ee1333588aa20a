using System.Text.Json.Nodes;
using ExtentTracker.Core;
using ExtentTracker.Tests;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

/// <summary>The four drives as a sparser lidar would have seen them.</summary>
public sealed class FewerBeamsTests(ITestOutputHelper output)
{
    /// <summary>Between the beams of a 64-beam lidar, degrees.</summary>
    private const double Band = 0.4;

    [SkippableFact]
    public void Road_users_are_found_and_seen_to_move_with_a_third_or_a_fifth_of_the_beams()
    {
        using var folder = new ScratchFolder();
        int[] strides = [3, 5];
        foreach (var drive in RecordedDrive.All)
        {
            drive.Track(strides.Select(stride => (folder[stride + drive.Name], new TrackerOptions(), (Func<Scan, Scan>)(scan => Thin(scan, stride)))));
        }

        Assert.All(strides, stride =>
        {
            var drives = RecordedDrive.All.Select(drive => Relabel(drive, stride, folder[$"{stride}{drive.Name}.truth"]));
            var score = RecordedDrive.Score(drive => folder[stride + drive.Name], [.. drives]);

            output.WriteLine($"One in {stride}: {string.Join(", ", score)}");
            Assert.InRange(score["recall"], 0.93, 1);
            Assert.InRange(score["mover_mota"], 0.85, 1);
            Assert.InRange(score["movers_shown_standing"], 0, 0.03);
        });
    }

    /// <summary>Keeps one band of elevation in so many.</summary>
    private static Scan Thin(Scan scan, int stride) => scan.Keeping(i =>
    {
        var elevation = double.RadiansToDegrees(Math.Atan2(scan.Points.Z[i], double.Hypot(scan.Points.X[i], scan.Points.Y[i])));
        return scan.Kind == SensorKind.Radar || (int)((elevation + 90) / Band) % stride == 0;
    });

    /// <summary>A label counts by the returns that are left on it, on average.</summary>
    private static RecordedDrive Relabel(RecordedDrive drive, int stride, string path)
    {
        var frames = File.ReadLines(drive.Truth).Select(line => JsonNode.Parse(line)).ToList();
        foreach (var label in frames.SelectMany(frame => frame["objects"].AsArray()))
        {
            label["points"] = (int)label["points"] / stride;
        }

        File.WriteAllLines(path, frames.Select(frame => frame.ToJsonString()));
        return drive with { Truth = path };
    }
}
