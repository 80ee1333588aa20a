using ExtentTracker.Bags;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Drives;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Kitti;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Lab.Tests.Kitti;

public sealed class KittiImportTests : IDisposable
{
    private readonly SyntheticKittiDrive _drive = new();

    private string BagPath => Path.Combine(_drive.Root, "bag");

    /// <summary>From the scene's frame to the imported one, which starts at the ego and is level.</summary>
    private Pose ToImported => new Pose(_drive.Scene.EgoPose(0).Position, Quat.FromYaw(0.8)).Inverse;

    public void Dispose() => _drive.Dispose();

    [Fact]
    public void The_bag_holds_every_scan_with_its_stamp_and_the_egos_pose()
    {
        Import();

        using var bag = Bag.Open(BagPath, Assert.Fail);
        var clouds = bag.Read(topic => topic.Name == "/lidar/points").Select(m => MessageReader.Read<PointCloud2Msg>(m.Data.Span)).ToList();
        var poses = bag.Read(topic => topic.Name == "/tf").Select(m => MessageReader.Read<TfMsg>(m.Data.Span).Transforms[0].Transform.ToPose()).ToList();
        Assert.Equal(_drive.Scans.Select(s => s.Scan.Points.Count), clouds.Select(cloud => (int)cloud.Width));
        Assert.Equal(1317042272_035337762, clouds[0].Header.Stamp.Nanoseconds);
        Assert.Equal(SyntheticKittiDrive.Frames, poses.Count);
        Assert.All(poses.Zip(_drive.Scans), pair =>
        {
            var error = pair.First.Inverse * ToImported * pair.Second.Scan.EgoPose;
            Assert.InRange(error.Position.Length, 0, 0.001);
            Assert.InRange(error.Orientation.RotationVector.Length, 0, 1e-5);
        });
    }

    [Fact]
    public void Labels_have_the_true_place_velocity_and_number_of_points()
    {
        var truth = Import();

        Assert.Equal(["car"], truth[1].Objects.Select(label => label.Class));
        Assert.Equal(["car", "bicycle"], truth[2].Objects.Select(label => label.Class));
        Assert.All(truth, frame => Assert.Equal(default, frame.Objects[0].Velocity));
        Assert.All(truth.Zip(_drive.Scans).SelectMany(pair => pair.First.Objects.Zip(pair.Second.Truth)), pair =>
        {
            var (label, real) = pair;
            Assert.InRange((label.Centre - ToImported.Apply(real.Pose.Position)).Length, 0, 0.002);
            Assert.InRange((label.Velocity - ToImported.Orientation.Rotate(real.Velocity).Xy).Length, 0, 0.01);
            Assert.Equal(real.Yaw - 0.8, label.Yaw, 0.001);
            Assert.Equal(real.Shape.Size, label.Size);
            Assert.InRange(label.Points!.Value, real.Points / 2, real.Points + 10);
        });
    }

    [Theory]
    [InlineData("")]
    [InlineData("2011-09-26 13:04:32.435337762")]
    [InlineData(null)]
    public void A_lost_scan_is_skipped_and_later_ones_keep_their_times(string? itsLine)
    {
        var stamps = Path.Combine(_drive.Folder, "velodyne_points/timestamps.txt");
        File.WriteAllLines(stamps, File.ReadAllLines(stamps).Select((line, k) => k == 4 ? itsLine : line).OfType<string>());
        File.Delete(Path.Combine(_drive.Folder, "velodyne_points/data/0000000004.bin"));

        var truth = Import();

        Assert.Equal(SyntheticKittiDrive.Frames - 1, truth.Count);
        Assert.Equal(0.2, truth[4].Stamp - truth[3].Stamp, 1e-5);
        Assert.Equal(4, truth[4].Objects[1].Velocity.Length, 0.01);
    }

    [Theory]
    [InlineData("../calib_imu_to_velo.txt", null)]
    [InlineData("../calib_imu_to_velo.txt", "R: 1 0 0")]
    [InlineData("tracklet_labels.xml", null)]
    [InlineData("tracklet_labels.xml", "<boost_serialization><tracklets><item>")]
    [InlineData("tracklet_labels.xml", "<a><tracklets><item><l>long</l></item></tracklets></a>")]
    [InlineData("oxts/data/0000000003.txt", null)]
    [InlineData("oxts/data/0000000003.txt", "49 8 NaN 0 0 0")]
    [InlineData("velodyne_points/timestamps.txt", "yesterday")]
    [InlineData("velodyne_points/timestamps.txt", "2011-09-26 13:04:32.0")]
    [InlineData("velodyne_points/data/0000000003.bin", "short")]
    public void A_missing_or_damaged_file_is_named(string file, string? contents)
    {
        File.Delete(Path.Combine(_drive.Folder, file));
        if (contents is not null)
        {
            File.WriteAllText(Path.Combine(_drive.Folder, file), contents);
        }

        Assert.Contains(Path.GetFileName(file), Assert.Throws<InputException>(Import).Message);
    }

    private List<ObjectFrame> Import()
    {
        var truth = Path.Combine(_drive.Root, "truth.jsonl");
        using (var writer = new DriveWriter(new BagWriter(BagPath), File.Create(truth)))
        {
            KittiImport.Write(KittiDrive.Open(_drive.Folder, withLabels: true), writer, _ => { }, default);
        }

        return TracksReader.Read(truth, Assert.Fail);
    }
}
