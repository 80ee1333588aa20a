using System.Numerics;
using System.Text;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Tests.Samples;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Bags.Tests.PointFiles;

public sealed class PointFileTests : BagTest
{
    public static TheoryData<string> Forms => [.. SamplePoints.Forms];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Any_cloud_is_read_back_exactly(string form)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var points = SamplePoints.Cloud(new Random(seed).Next(4, seed % 10 == 0 ? 6000 : 60), seed);
            using var bag = Bag.Open(form, SamplePoints.Record(form, points), Assert.Fail);
            Assert.Equal(points, Places(Assert.Single(Decoded.All(bag))));
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_cut_off_file_among_good_ones_is_skipped_by_name_and_the_later_ones_keep_their_times(string form)
    {
        var file = SamplePoints.Record(form, SamplePoints.Cloud(50));
        Folder.Write($"8.{form}", file);
        Folder.Write($"10.{form}", file);
        foreach (var length in new[] { 0, 3, 70, 330, file.Length - 30 })
        {
            Warnings.Clear();
            Folder.Write($"9.{form}", file[..length]);
            using var bag = Bag.Open(Folder.Root, rate: 4, Warnings.Add);

            Assert.Equal([0, 500_000_000], Decoded.All(bag).Select(sweep => sweep.Header.Stamp.Nanoseconds));
            Assert.Contains($"9.{form}", Assert.Single(Warnings));
        }
    }

    [Theory]
    [InlineData("1673400472138016708 1673400472238016708", 1673400472_138016708, 100_000_000)]
    [InlineData("scan_1673400472.5 scan_1673400472.25", 1673400472_250000000, 250_000_000)]
    [InlineData("1673400472_138016708 1673400473_038016708", 1673400472_138016708, 900_000_000)]
    [InlineData("7_1673400472138 8_1673400472188", 1673400472_138000000, 50_000_000)]
    [InlineData("n8-2018-08-01-15-16-36-0400__LIDAR_TOP__1533151603547590 n8-2018-08-01-15-16-36-0400__LIDAR_TOP__1533151603597590", 1533151603_547590000, 50_000_000)]
    [InlineData("2023-01-11-01-27-52-138 2023-01-11-01-27-52-338", 1673400472_138000000, 200_000_000)]
    [InlineData("9.900000000 10.100000000", 9_900_000_000, 200_000_000)]
    [InlineData("0000000009 0000000010", 0, 100_000_000)]
    [InlineData("1673400472_1 1673400472_2", 0, 100_000_000)]
    [InlineData("left right", 0, 100_000_000)]
    public void Stamps_come_from_the_names_where_each_has_its_own(string names, long first, long step)
    {
        Array.ForEach(names.Split(' '), name => Folder.Write($"{name}.pcd", SamplePoints.Record("binary.pcd", SamplePoints.Cloud(5))));
        using var bag = Bag.Open(Folder.Root, Assert.Fail);

        Assert.Equal([first, first + step], Decoded.All(bag).Select(sweep => sweep.Header.Stamp.Nanoseconds));
        Assert.Contains(first == 0 ? "10 Hz" : "from the files' names", bag.StampOrigin);
    }

    [Fact]
    public void A_map_and_a_file_of_noise_among_the_scans_are_skipped_with_a_warning()
    {
        var noise = new byte[1600];
        new Random(1).NextBytes(noise);
        Array.ForEach(["1.bin", "3.bin", "map.bin", "._1.bin", "times.txt"], name => Folder.Write(name, SamplePoints.Record("kitti.bin", SamplePoints.Cloud(20))));
        Folder.Write("2.bin", noise);

        using var bag = Bag.Open(Folder.Root, Warnings.Add);

        Assert.Equal(["1.bin", "3.bin"], bag.Files.Select(Path.GetFileName));
        Assert.Collection(Warnings, warning => Assert.Contains("map.bin", warning), warning => Assert.Contains("2.bin", warning));
    }

    [Fact]
    public void Text_may_have_no_returns_blank_lines_and_no_last_line_end()
    {
        using var bag = Bag.Open("a.pcd", "FIELDS x y z\nWIDTH 1\nHEIGHT 3\nDATA ascii\nnan -inf NaN\n\n1e1 +2 -.5\n4 5 6"u8.ToArray(), Assert.Fail);
        Assert.Equal([new(float.NaN), new(10, 2, -0.5f), new(4, 5, 6)], Places(Assert.Single(Decoded.All(bag))));
    }

    [Fact]
    public void Blanks_at_the_ends_of_lines_do_not_count()
    {
        var text = Encoding.ASCII.GetString(SamplePoints.Record("ascii.ply", SamplePoints.Cloud(3))).Replace("\r\n", " \t\n", StringComparison.Ordinal);
        using var bag = Bag.Open("a.ply", Encoding.ASCII.GetBytes(text), Assert.Fail);
        Assert.Equal(SamplePoints.Cloud(3), Places(Assert.Single(Decoded.All(bag))));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void A_bin_file_has_four_or_five_floats_a_point_whatever_follows_the_coordinates(int floats)
    {
        using var bag = Bag.Open("a.bin", RowsOf(floats), Assert.Fail);
        Assert.Equal(Turn(), Places(Assert.Single(Decoded.All(bag))));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(7)]
    public void A_bin_file_with_other_rows_is_refused_although_its_length_would_fit(int floats) =>
        Assert.Contains($"seem to have {floats} floats", Assert.Throws<InputException>(() => Bag.Open("a.bin", RowsOf(floats), Assert.Fail)).Message);

    [Fact]
    public void Scans_of_nuscenes_are_turned_so_that_the_egos_footprint_lies_along_their_y_axis()
    {
        Folder.Write("n8__LIDAR_TOP__1533151603547590.pcd.bin", [1, 2, 3]);
        Folder.Write("n8__LIDAR_TOP__1533151603597590.pcd.bin", RowsOf(5));
        Folder.Write("n8__LIDAR_TOP__1533151603647590.pcd.bin", RowsOf(5));
        using var bag = Bag.Open(Folder.Root, Warnings.Add);
        var (parameters, mountings) = (new ParameterSet(), new List<Pose>());
        parameters.Set("ego_motion", "none");
        var replay = new BagReplay(bag, new ReplayPlan(bag, parameters), parameters, NullLogger.Instance);
        replay.Pipeline.ScanProcessed += (in scan) => mountings.Add(scan.Scan.EgoPose.Inverse * scan.Scan.SensorPose);

        replay.Run(_ => { }, CancellationToken.None);

        Assert.Equal(2, mountings.Count);
        Assert.All(mountings, mounting => Assert.InRange((mounting.Apply(new Vec3(2, 10, 0)) - new Vec3(10, -2, 0)).Length, 0, 1e-6));
    }

    [Theory]
    [InlineData("FIELDS x y z\nPOINTS 5000001\nDATA binary\n", "limit of 5000000 points")]
    [InlineData("FIELDS x y z\nCOUNT 1 1 1000\nPOINTS 5000000\nDATA binary\n", "limit of 256 MiB")]
    [InlineData("FIELDS x y z\nCOUNT 1 1 1023\nPOINTS 1\nDATA binary\n", "limit of 1024")]
    [InlineData("FIELDS x y z\nPOINTS 4000000\nDATA binary_compressed\n12345678", "cut off")]
    [InlineData("FIELDS x y z\nSIZE 4 4\nPOINTS 1\nDATA binary\n", "SIZE does not match")]
    [InlineData("FIELDS r g b\nPOINTS 0\nDATA binary\n", "no x and y")]
    [InlineData("ply\nformat ascii 1.0\nelement vertex 1\nproperty list uchar int x\nend_header\n", "is a list")]
    [InlineData("ply\ncomment without an end", "limit of 64 KiB")]
    public void A_header_beyond_the_limits_is_refused_with_its_reason(string header, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Bag.Open("scan", Encoding.ASCII.GetBytes(header), Assert.Fail)).Message);

    [Fact]
    public void A_folder_above_the_scans_is_refused_with_the_one_to_give()
    {
        Folder.Write("velodyne_points/data/0000000000.bin", new byte[16]);
        Assert.Contains("such as " + Folder["velodyne_points/data"], Assert.Throws<InputException>(() => Read(Folder.Root)).Message);
    }

    [SkippableTheory]
    [InlineData("bun4.pcd", 361, 68.38612)]
    [InlineData("car6.pcd", 10_031, 1085870)]
    [InlineData("colored_cloud.pcd", 1000, 2164.594)]
    [InlineData("cube.ply", 24, 72)]
    public void Other_peoples_files_give_their_points(string name, int count, double sumOfMagnitudes)
    {
        using var bag = Bag.Open(TestData.Find("bags", "point-files", name), Assert.Fail);

        var points = Places(Assert.Single(Decoded.All(bag)));

        Assert.Equal(count, points.Length);
        Assert.Equal(sumOfMagnitudes, points.Sum(point => (double)Vector3.Sum(Vector3.Abs(point))), 1e-5 * sumOfMagnitudes);
    }

    /// <summary>Sixteen beams that fire in turn at a floor and a round wall. Their count makes any length of row a multiple of 16 bytes.</summary>
    private static Vector3[] Turn() =>
    [
        .. from firing in Enumerable.Range(0, 100)
           from beam in Enumerable.Range(0, 16)
           let slope = (beam - 12) / 40f
           let range = slope < 0 ? Math.Min(-1.8f / slope, 20) : 20
           select range * new Vector3(MathF.Cos(firing * MathF.Tau / 100), MathF.Sin(firing * MathF.Tau / 100), slope),
    ];

    private static byte[] RowsOf(int floats)
    {
        var random = new Random(floats);
        return [.. Turn().SelectMany(point => new[] { point.X, point.Y, point.Z }.Concat(Enumerable.Range(3, floats - 3).Select(_ => random.NextSingle()))).SelectMany(BitConverter.GetBytes)];
    }

    private static Vector3[] Places(Sweep sweep) => [.. Enumerable.Range(0, sweep.Points.Count).Select(i => new Vector3(sweep.Points.X[i], sweep.Points.Y[i], sweep.Points.Z[i]))];
}
