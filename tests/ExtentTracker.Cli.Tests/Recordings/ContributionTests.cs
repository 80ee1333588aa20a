using ExtentTracker.Core;
using ExtentTracker.Tests;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

/// <summary>What the models' surfaces and the memory each do for the tracking, by switching each off.</summary>
public sealed class ContributionTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void A_learned_shape_takes_a_fifth_off_the_velocity_error_of_a_plain_box()
    {
        using var folder = new ScratchFolder();
        (string Name, TrackerOptions Options)[] variants =
        [
            ("vista", new() { Model = "vista" }),
            .. from model in new[] { "gp3d", "bspline" }
               from used in new[] { Measurements.All, Measurements.All ^ Measurements.Memory, Measurements.All ^ Measurements.Model }
               select ($"{model} {used}", new TrackerOptions { Model = model, Measurements = used }),
        ];
        foreach (var drive in RecordedDrive.All)
        {
            drive.Track(variants.Select(variant => (folder[variant.Name + drive.Name], variant.Options, (Func<Scan, Scan>)(scan => scan))));
        }

        var errors = variants.ToDictionary(variant => variant.Name, variant => RecordedDrive.Score(drive => folder[variant.Name + drive.Name])["mover_velocity_rmse"]);

        output.WriteLine(string.Join(", ", errors));
        Assert.InRange(errors["gp3d All"], 0, 0.8 * errors["vista"]);
        Assert.InRange(errors["bspline All"], 0, 0.8 * errors["vista"]);
    }
}
