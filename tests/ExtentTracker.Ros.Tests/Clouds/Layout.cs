using System.Globalization;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Tests.Clouds;

/// <summary>How a driver lays out its cloud. Fields are written "name type@offset=content"; x, y and z hold themselves, and a field with no content holds noise.</summary>
internal sealed record Layout(int Step, string Fields)
{
    private const string Xyz = "x f32@0, y f32@4, z f32@8";
    private static readonly string[] Types = ["", "i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64"];

    public static Dictionary<string, Layout> Lidars { get; } = new()
    {
        ["velodyne"] = new(22, $"{Xyz}, intensity f32@12, ring u16@16, time f32@18=s"),
        ["ouster"] = new(48, $"{Xyz}, intensity f32@16, t u32@20=ns, reflectivity u16@24, ring u8@26, ambient u16@28, range u32@32") { Rows = 4 },
        ["hesai"] = new(26, $"{Xyz}, intensity f32@12, ring u16@16, timestamp f64@18=abs_s"),
        ["livox"] = new(26, $"{Xyz}, intensity f32@12, tag u8@16, line u8@17, timestamp f64@18=abs_ns"),
        ["autoware"] = new(32, $"{Xyz}, intensity u8@12, return_type u8@13, channel u16@14, azimuth f32@16, elevation f32@20, distance f32@24, time_stamp u32@28=ns"),
        ["isaac with time"] = new(20, $"{Xyz}, timestamp u32x2@12=abs_ns"),
        ["big-endian, padded doubles"] = new(37, "time f64@1=s, Z f64@9, intensity i16@17, Y f64@19, X f64@27") { IsBigEndian = true, Rows = 3, RowPadding = 11 },
        ["padded rows"] = new(16, $"{Xyz}, time f32@12=s") { Rows = 7, RowPadding = 5 },
        ["carla"] = new(16, $"{Xyz}, intensity f32@12"),
        ["gazebo"] = new(18, $"{Xyz}, intensity f32@12, ring u16@16") { Rows = 2, NoReturn = float.PositiveInfinity },
        ["isaac"] = new(12, Xyz),
        ["time left at zero"] = new(26, $"{Xyz}, intensity f32@12, ring u16@16, timestamp f64@18=zero"),
    };

    public static Dictionary<string, Layout> Radars { get; } = new()
    {
        ["ti"] = new(32, $"{Xyz}, intensity f32@16, velocity f32@20=rate"),
        ["carla"] = new(28, $"{Xyz}, Range f32@12, Velocity f32@16=rate, AzimuthAngle f32@20, ElevationAngle f32@24"),
        ["smartmicro"] = new(20, $"{Xyz}, radial_speed f32@12=rate, power f32@16"),
        ["ars548"] = new(21, $"{Xyz}, range_rate_std f32@12, range_rate f32@16=rate, rcs i8@20"),
        ["view of delft"] = new(28, $"{Xyz}, rcs f32@12, v_r_compensated f32@16, v_r f32@20=rate, time f32@24"),
        ["nuscenes"] = new(28, $"{Xyz}, vx f32@12=vx, vy f32@16=vy, vx_comp f32@20, vy_comp f32@24"),
        ["oculii"] = new(16, $"{Xyz}, Doppler f32@12=rate"),
        ["doppler_velocity"] = new(16, $"{Xyz}, doppler_velocity f32@12=rate"),
        ["v_doppler_mps"] = new(16, $"{Xyz}, v_doppler_mps f32@12=rate"),
        ["radial_velocity_ms"] = new(20, $"{Xyz}, radial_velocity_ms f64@12=rate"),
    };

    public int Rows { get; init; } = 1;

    public int RowPadding { get; init; }

    public bool IsBigEndian { get; init; }

    /// <summary>Fills the last row of an organised cloud.</summary>
    public float NoReturn { get; init; } = float.NaN;

    /// <summary>By point, the values of a field whose content is "given".</summary>
    public Func<int, double> Given { get; init; }

    public bool HasTime => Fields.Contains("=s", StringComparison.Ordinal) || Fields.Contains("=ns", StringComparison.Ordinal) || Fields.Contains("=abs", StringComparison.Ordinal);

    public static Layout With(string field) => new(16, $"{Xyz}, {field}");

    public byte[] Encode(PointBuffer points, long stamp, string frame, double offset = 0) => MessageWriter.ToArray(Build(points, stamp, frame, offset));

    /// <summary>The offset is added to x and y.</summary>
    public PointCloud2Msg Build(PointBuffer points, long stamp, string frame, double offset = 0)
    {
        var width = (points.Count + Rows - 1) / Rows;
        var rowStep = width * Step + RowPadding;
        var data = new byte[Rows * rowStep];
        new Random(0).NextBytes(data);
        var cloud = new PointCloud2Msg { Header = HeaderMsg.At(stamp, frame), Height = (uint)Rows, Width = (uint)width, IsBigendian = IsBigEndian, PointStep = (uint)Step, RowStep = (uint)rowStep, Data = new(data) };
        foreach (var parts in Fields.Split(", ", StringSplitOptions.RemoveEmptyEntries).Select(text => text.Split(' ', '@', '=')))
        {
            var (name, type, at) = (parts[0], parts[1], int.Parse(parts[2], CultureInfo.InvariantCulture));
            var content = parts.ElementAtOrDefault(3) ?? (name is "x" or "y" or "z" or "X" or "Y" or "Z" ? name.ToLowerInvariant() : null);
            cloud.Fields.Add(new(name, (uint)at, (byte)Array.IndexOf(Types, type.Split('x')[0]), type == "u32x2" ? 2u : 1u));
            for (var i = 0; content is not null && i < Rows * width; i++)
            {
                var value = i < points.Count ? Value(content, points, i, stamp, offset) : content.Length == 1 && content != "s" ? NoReturn : 0;
                var bytes = Bytes(type, value);
                (IsBigEndian ? [.. bytes.Reverse()] : bytes).CopyTo(data, i / width * rowStep + i % width * Step + at);
            }
        }

        return cloud;
    }

    private double Value(string content, PointBuffer points, int i, long stamp, double offset) => content switch
    {
        "x" => points.X[i] + offset,
        "y" => points.Y[i] + offset,
        "z" => points.Z[i],
        "given" => Given(i),
        "s" => points.Time[i],
        "ns" => points.Time[i] * 1e9,
        "abs_s" => stamp / 1e9 + points.Time[i],
        "abs_ns" => stamp + points.Time[i] * 1e9,
        "rate" => points.RangeRate[i],
        "minus_rate" => -points.RangeRate[i],

        // Three metres a second across the line of sight, which the projection must remove.
        "vx" => (points.RangeRate[i] * points.X[i] - 3 * points.Y[i]) / double.Hypot(points.X[i], points.Y[i]),
        "vy" => (points.RangeRate[i] * points.Y[i] + 3 * points.X[i]) / double.Hypot(points.X[i], points.Y[i]),
        _ => 0,
    };

    private static byte[] Bytes(string type, double value) => type switch
    {
        "i8" => [(byte)(sbyte)value],
        "u8" => [(byte)value],
        "i16" => BitConverter.GetBytes((short)value),
        "u16" => BitConverter.GetBytes((ushort)value),
        "i32" => BitConverter.GetBytes((int)value),
        "u32" => BitConverter.GetBytes((uint)value),
        "f32" => BitConverter.GetBytes((float)value),
        "f64" => BitConverter.GetBytes(value),
        _ => BitConverter.GetBytes((ulong)value),
    };
}
