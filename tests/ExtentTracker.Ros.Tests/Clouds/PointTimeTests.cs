using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Ros.Tests.Clouds;

public class PointTimeTests
{
    private const long Stamp = 1_700_000_000_123_456_789;
    private const double Year2000 = 946_684_800;

    private readonly WarningLog _warnings = new(NullLogger.Instance);
    private readonly SweepDecoder _decoder;

    public PointTimeTests() => _decoder = new(new("lidar", MessageType.Of<PointCloud2Msg>(), IsRadar: false), _warnings);

    [Theory]
    [InlineData("u32", 1e6, 0)]
    [InlineData("f32", 1e6, 0)]
    [InlineData("f32", 1e3, 0)]
    [InlineData("u16", 1e3, 0)]
    [InlineData("f32", 1e9, 0)]
    [InlineData("f64", 1e6, Stamp / 1e9)]
    [InlineData("u32x2", 1e6, Stamp / 1e9)]
    public void The_unit_is_taken_from_the_span(string type, double perSecond, double origin)
    {
        AssertTimes(Decode(type, time => (origin + time) * perSecond), time => time);
        Assert.Empty(_warnings.Raised);
    }

    [Theory]
    [InlineData("f64", 1, Year2000)]
    [InlineData("f64", 1e9, Year2000)]
    [InlineData("f64", 1, 5e6)]
    [InlineData("f32", 1, 3000)]
    [InlineData("u32", 1e6, 500)]
    [InlineData("u32", 1e6, 3599)]
    [InlineData("u32x2", 1e9, 12)]
    public void A_sweep_on_another_clock_begins_at_its_stamp_and_the_user_is_told(string type, double perSecond, double origin)
    {
        var sweep = Decode(type, time => (origin + time) * perSecond);

        AssertTimes(sweep, time => time);
        Assert.Equal((0, 0.1f), (sweep.Span.Start, MathF.Round(sweep.Span.End, 2)));
        Assert.Equal(CloudWarnings.PointClock, Assert.Single(_warnings.Raised).Warning);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(48)]
    [InlineData(128)]
    public void The_span_is_found_in_a_cloud_that_is_ordered_by_ring(int rings) =>
        AssertTimes(Decode("u32", time => time * rings % 0.1 * 1e6), time => time * rings % 0.1);

    [Fact]
    public void A_scan_with_returns_in_a_narrow_sector_keeps_the_unit_of_those_before()
    {
        Decode("u32", time => time * 1e9);
        AssertTimes(Decode("u32", time => (0.05 + (time / 1000)) * 1e9), _ => 0.05);
    }

    [Theory]
    [InlineData("f32", 1000, Stamp / 1e9)]
    [InlineData("f64", 1e12, 1e12)]
    public void Values_that_span_no_sweep_are_left_out_with_a_warning(string type, double perSecond, double origin)
    {
        AssertTimes(Decode(type, time => origin + (time * perSecond)), _ => 0);
        Assert.Equal(CloudWarnings.PointTimes, Assert.Single(_warnings.Raised).Warning);
    }

    private static double TimeOf(int point) => 0.1 * point / 4800;

    private static void AssertTimes(Sweep sweep, Func<double, double> expected) =>
        Assert.All(Enumerable.Range(0, sweep.Points.Count), i => Assert.Equal(expected(TimeOf(i)), sweep.Points.Time[i], 0.0011));

    private Sweep Decode(string type, Func<double, double> value)
    {
        var (points, sweep) = (new PointBuffer(), new Sweep());
        points.Resize(4800);
        var layout = new Layout(20, $"x f32@0, y f32@4, z f32@8, timestamp {type}@12=given") { Given = i => value(TimeOf(i)) };
        _decoder.Decode(PointCloud2Msg.TypeName, layout.Encode(points, Stamp, "lidar"), MessageEncoding.Cdr, sweep);
        return sweep;
    }
}
