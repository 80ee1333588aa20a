using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Tests;
using Xunit.Abstractions;

namespace ExtentTracker.Cli.Tests.Recordings;

public sealed class RadarFusionTests(ITestOutputHelper output)
{
    [SkippableFact]
    public void Lidar_and_radar_together_follow_all_eight_vehicles_and_know_their_velocity_sooner_and_better()
    {
        var (both, lidar, radar) = (Follow("both"), Follow("lidar", "-p", "radar_topics:=[]"), Follow("radar", "-p", "lidar_topics:=[]"));

        Assert.Equal(8, both.Followed);
        Assert.InRange(both.VelocityError, 0, lidar.VelocityError * 0.9);
        Assert.InRange(both.Delay, 0, lidar.Delay * 0.9);
        Assert.InRange(radar.Followed, 6, 8);

        // One far car that is shown standing for a few scans would alone give more.
        Assert.InRange(lidar.VelocityError, 0, 4);
    }

    /// <summary>Over every label, at any range. Followed is found in three of four scans; the delay lasts until the velocity is within 1 m/s.</summary>
    private (int Followed, double VelocityError, double Delay) Follow(string name, params string[] options)
    {
        var drive = new RecordedDrive("motorway-radar");
        using var folder = new ScratchFolder();
        Launched.Run(["replay", drive.Folder, "--tracks", folder[name], .. options]).Succeeded();
        var tracks = TracksReader.Read(folder[name], Assert.Fail);

        var vehicles = (
            from frame in TracksReader.Read(drive.Truth, Assert.Fail)
            let nearest = tracks.MinBy(candidate => Math.Abs(candidate.Stamp - frame.Stamp))
            from label in frame.Objects
            group (frame.Stamp, Error: VelocityError(label, nearest, frame.Stamp - nearest.Stamp)) by label.Id).ToList();
        var result = (
            vehicles.Count(scans => 4 * scans.Count(scan => scan.Error is not null) >= 3 * scans.Count()),
            Math.Sqrt(vehicles.SelectMany(scans => scans).Average(scan => scan.Error * scan.Error).Value),
            vehicles.Average(scans => scans.FirstOrDefault(scan => scan.Error < 1, scans.Last()).Stamp - scans.First().Stamp));
        output.WriteLine($"{name}: {result.Item1} followed, velocity RMSE {result.Item2:F2} m/s, first right after {result.Item3:F2} s");
        return result;
    }

    /// <summary>Of the nearest track in the label's lane and within its length, since a radar sees only the near end.</summary>
    private static double? VelocityError(ObjectBox label, ObjectFrame tracks, double age) => (
        from track in tracks.Objects
        let offset = track.Centre.Xy + track.Velocity * age - label.Centre.Xy
        where Math.Abs(offset.X) < Math.Max(4, label.Size.X / 2) && Math.Abs(offset.Y) < 2
        orderby offset.Length
        select (double?)(track.Velocity - label.Velocity).Length).FirstOrDefault();
}
