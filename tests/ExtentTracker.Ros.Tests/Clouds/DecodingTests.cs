using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;
using ExtentTracker.Tests;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Ros.Tests.Clouds;

public class DecodingTests
{
    private const long Stamp = 1_700_000_000_123_456_789;
    private static readonly SensorSettings Lidar = new("lidar", MessageType.Of<PointCloud2Msg>(), IsRadar: false);
    private static readonly SensorSettings Radar = Lidar with { IsRadar = true, TimeField = "none" };

    private readonly WarningLog _warnings = new(NullLogger.Instance);

    public static TheoryData<string> LidarLayouts => [.. Layout.Lidars.Keys];

    public static TheoryData<string> RadarLayouts => [.. Layout.Radars.Keys];

    [Theory]
    [Trait("Kind", "Kernel")]
    [MemberData(nameof(LidarLayouts))]
    public void A_lidar_layout_gives_its_points_and_times_in_order_on_wall_and_simulated_clocks(string name)
    {
        var (layout, points) = (Layout.Lidars[name], Points(1301));
        foreach (var stamp in new[] { Stamp, 0, 300_000_000, 42_000_000_000 })
        {
            var sweep = Decode(layout.Encode(points, stamp, "lidar"));
            AssertSamePlaces(points, sweep.Points);
            Assert.All(Enumerable.Range(0, points.Count), i => Assert.Equal(layout.HasTime ? points.Time[i] : 0, sweep.Points.Time[i], 1e-6));
            Assert.Equal(layout.HasTime ? 0.1 : 0, sweep.Span.End - sweep.Span.Start, 0.001);
        }

        Assert.Empty(_warnings.Raised);
    }

    [Theory]
    [MemberData(nameof(RadarLayouts))]
    public void A_radar_layout_gives_its_raw_range_rates(string name)
    {
        var points = Points(50);
        points.Z.Clear();
        var sweep = Decode(Layout.Radars[name].Encode(points, Stamp, "radar"), Radar);
        Assert.True(DopplerField.IsIn(Layout.Radars[name].Build(points, Stamp, "radar")));
        Assert.False(sweep.IsCompensated);
        Assert.All(Enumerable.Range(0, points.Count), i => Assert.Equal(points.RangeRate[i], sweep.Points.RangeRate[i], 1e-4));
    }

    [Fact]
    public void No_lidar_layout_passes_for_a_radar() => Assert.DoesNotContain(Layout.Lidars.Values, layout => DopplerField.IsIn(layout.Build(Points(1), Stamp, "")));

    [Fact]
    public void A_bare_h_is_Doppler_only_when_the_user_says_so_and_with_the_users_sign()
    {
        var points = Points(9);
        var payload = Layout.With("h f32@12=minus_rate").Encode(points, Stamp, "radar");
        Assert.All(Decode(payload, Radar).Points.RangeRate.ToArray(), rate => Assert.True(float.IsNaN(rate)));
        Assert.Equal(KnownWarnings.NoDoppler, Assert.Single(_warnings.Raised).Warning);
        Assert.Equal(points.RangeRate.ToArray(), Decode(payload, Radar with { DopplerField = "h", DopplerSign = -1 }).Points.RangeRate.ToArray());
    }

    [Theory]
    [InlineData("v_r_compensated", "Auto", true)]
    [InlineData("v_r_compensated", "False", false)]
    [InlineData("velocity", "True", true)]
    public void Doppler_is_compensated_by_its_name_unless_the_user_knows_better(string field, string choice, bool expected)
    {
        var payload = Layout.With($"{field} f32@12=rate").Encode(Points(3), Stamp, "radar");
        Assert.Equal(expected, Decode(payload, Radar with { DopplerCompensated = Enum.Parse<Detectable>(choice) }).IsCompensated);
    }

    [Fact]
    [Trait("Kind", "Kernel")]
    public void Any_order_type_alignment_byte_order_and_padding_gives_the_same_points()
    {
        var random = new Random(1);
        (string Name, int Size)[] types = [("i8", 1), ("u8", 1), ("i16", 2), ("u16", 2), ("i32", 4), ("u32", 4), ("f32", 4), ("f64", 8)];
        for (var round = 0; round < 400; round++)
        {
            var (points, fields, at) = (new PointBuffer(), new List<string>(), random.Next(3));
            for (var count = random.Next(1, round % 20 == 0 ? 2000 : 40); count > 0; count--)
            {
                points.Add(random.Next(127), random.Next(127), random.Next(127));
            }

            var isUsual = round % 2 == 0;
            foreach (var name in isUsual ? ["x", "y", "z"] : new[] { "x", "y", "z", "intensity" }.OrderBy(_ => random.Next()).ToArray())
            {
                var type = types[isUsual ? 6 : random.Next(types.Length)];
                fields.Add($"{name} {type.Name}@{at}");
                at += type.Size + (isUsual ? 0 : random.Next(3));
            }

            var layout = new Layout(at + random.Next(3), string.Join(", ", fields)) { Rows = random.Next(1, 5), RowPadding = random.Next(3), IsBigEndian = random.Next(3) == 0 };
            AssertSamePlaces(points, Decode(layout.Encode(points, Stamp, "lidar")).Points);
        }
    }

    [Theory]
    [InlineData("auto", 0)]
    [InlineData("none", 0)]
    [InlineData("age", 0.1)]
    public void A_time_field_of_another_name_can_be_named(string choice, double span) =>
        Assert.Equal(span, Decode(Layout.With("age f32@12=s").Encode(Points(1000), Stamp, "lidar"), Lidar with { TimeField = choice }).Span.End, 0.001);

    [Fact]
    public void A_LaserScan_gives_the_beams_that_returned()
    {
        var scan = new LaserScanMsg { AngleMin = -MathF.PI / 2, AngleIncrement = MathF.PI / 2, TimeIncrement = 0.01f, RangeMin = 0.1f, RangeMax = 30, Ranges = new(2, 3, 0, 30, float.PositiveInfinity) };
        var sweep = Decode(MessageWriter.ToArray(scan), Lidar, LaserScanMsg.TypeName);
        Assert.Equal([0, 3, float.NaN, float.NaN, float.NaN], sweep.Points.X.ToArray().Select(x => MathF.Round(x, 4)));
        Assert.Equal((-2, 0.01f, 0.04f, true), (sweep.Points.Y[0], sweep.Points.Time[1], sweep.Span.End, sweep.IsLaserScan));
    }

    [Theory]
    [InlineData("livox_ros_driver2/msg/CustomMsg", false)]
    [InlineData("livox_interfaces/msg/CustomMsg", false)]
    [InlineData("livox_ros_driver/msg/CustomMsg", true)]
    public void A_Livox_message_written_field_by_field_gives_its_points_and_times(string type, bool isRos1)
    {
        // In CDR the time base is aligned to eight bytes, and each point after the first to four.
        byte[] head = isRos1 ? [9, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 76] : [0, 1, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 76, 0, 0, 0];
        static byte[] Point(uint time, params float[] place) => [.. BitConverter.GetBytes(time), .. place.SelectMany(BitConverter.GetBytes), 200, 16, 3];
        byte[] payload = [.. head, .. BitConverter.GetBytes(7_000_000_000), 2, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, .. Point(0, 1, 2, 3), .. new byte[isRos1 ? 0 : 1], .. Point(50_000_000, 4, 5, 6)];
        var sweep = new Sweep();

        new SweepDecoder(Lidar, _warnings).Decode(type, payload, isRos1 ? MessageEncoding.Ros1 : MessageEncoding.Cdr, sweep);

        Assert.Equal(HeaderMsg.At(7_000_000_000, "L"), sweep.Header);
        Assert.Equal<float>([1, 4, 2, 5, 3, 6], [.. sweep.Points.X, .. sweep.Points.Y, .. sweep.Points.Z]);
        Assert.Equal(0.05, sweep.Points.Time[1], 1e-6);
        Assert.Equal(type, DriverFormats.Find(type).Name);
    }

    [Fact]
    public void A_RadarScan_gives_points_with_range_rates()
    {
        var scan = new RadarScanMsg { Returns = new(new RadarReturnMsg(10, MathF.PI / 2, MathF.PI / 6, -4, 1)) };
        var points = Decode(MessageWriter.ToArray(scan), Radar, RadarScanMsg.TypeName).Points;
        Assert.Equal([0, 8.66f, 5, -4], new[] { points.X[0], points.Y[0], points.Z[0], points.RangeRate[0] }.Select(value => MathF.Round(value, 2)));
    }

    [Fact]
    public void A_cloud_that_cannot_be_read_says_why()
    {
        var good = Layout.Lidars["carla"].Build(Points(10), Stamp, "lidar");
        foreach (var (cloud, reason) in new[]
        {
            (new Layout(8, "range f32@0, y f32@4").Build(Points(10), Stamp, "lidar"), "no 'x' field; its fields are 'range', 'y'"),
            (good with { Width = 11 }, "160 bytes of data, which does not fit 11 x 1 points"),
            (good with { Width = uint.MaxValue, Height = uint.MaxValue }, "more than the limit of 5000000"),
            (good with { PointStep = 0 }, "points of 0 bytes"),
            (good with { PointStep = 10 }, "field 'z', of type 7 at byte 8, is no number within a point of 10 bytes"),
        })
        {
            Assert.Contains(reason, Assert.Throws<InputException>(() => Decode(MessageWriter.ToArray(cloud))).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_damaged_scan_is_refused_or_gives_no_more_points_than_it_has_bytes()
    {
        var random = new Random(2);
        var (lidar, radar, sweep, refused) = (new SweepDecoder(Lidar, _warnings), new SweepDecoder(Radar, _warnings), new Sweep(), 0);
        (SweepDecoder Decoder, string Type, byte[] Bytes)[] originals =
        [
            .. Layout.Lidars.Values.Select(layout => (lidar, PointCloud2Msg.TypeName, layout.Encode(Points(30), Stamp, "lidar"))),
            .. Layout.Radars.Values.Select(layout => (radar, PointCloud2Msg.TypeName, layout.Encode(Points(30), Stamp, "radar"))),
            (lidar, LaserScanMsg.TypeName, MessageWriter.ToArray(new LaserScanMsg { TimeIncrement = 0.01f, Ranges = new(Points(30).X) })),
            (lidar, LivoxScanMsg<LivoxDriver2>.TypeName, MessageWriter.ToArray(LivoxScans.Of<LivoxDriver2>(Points(30), Stamp))),
            (lidar, VelodyneScanMsg.TypeName, MessageWriter.ToArray(VelodynePackets.Scan(Stamp, VelodynePackets.Turn(0x22, isDual: false, packets: 2)))),
            (lidar, VelodyneScanMsg.TypeName, MessageWriter.ToArray(VelodynePackets.Scan(Stamp, VelodynePackets.Turn(0x28, isDual: true, packets: 1)))),
            (radar, RadarScanMsg.TypeName, MessageWriter.ToArray(new RadarScanMsg { Returns = new(new RadarReturnMsg[9]) })),
        ];
        for (var i = 0; i < Damage.Rounds; i++)
        {
            var (decoder, type, bytes) = originals[random.Next(originals.Length)];
            var error = Record.Exception(() => decoder.Decode(type, Damage.To(bytes, random), MessageEncoding.Cdr, sweep));
            Assert.True(error is null or InputException, error?.ToString());
            refused += error is null ? 0 : 1;
            Assert.InRange(sweep.Points.Count, 0, originals.Max(original => original.Bytes.Length));
            Assert.True(error is not null || sweep.Points.Time.ToArray().All(time => Math.Abs(time) <= PointTimes.Reach));
        }

        Assert.InRange(refused, Damage.Rounds / 20, Damage.Rounds * 0.95);
    }

    private static PointBuffer Points(int count)
    {
        var (random, points) = (new Random(count), new PointBuffer());
        for (var i = 0; i < count; i++)
        {
            points.Add(random.NextSingle() * 80 - 40, random.NextSingle() * 80 - 40, random.NextSingle() * 4 - 2, 0.1f * i / count, random.NextSingle() * 20 - 10);
        }

        return points;
    }

    private static void AssertSamePlaces(PointBuffer expected, PointBuffer actual)
    {
        Assert.Equal(expected.X, actual.X[..expected.Count]);
        Assert.Equal(expected.Y, actual.Y[..expected.Count]);
        Assert.Equal(expected.Z, actual.Z[..expected.Count]);
    }

    private Sweep Decode(byte[] payload, SensorSettings sensor = null, string type = "sensor_msgs/msg/PointCloud2")
    {
        var sweep = new Sweep();
        new SweepDecoder(sensor ?? Lidar, _warnings).Decode(type, payload, MessageEncoding.Cdr, sweep);
        return sweep;
    }
}
