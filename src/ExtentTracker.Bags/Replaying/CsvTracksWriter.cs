using System.Buffers;
using System.Globalization;
using System.Text;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Output;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Writes tracks as CSV (RFC 4180) for a spreadsheet: a row for each object of each scan. Takes over the stream.</summary>
internal sealed class CsvTracksWriter(Stream stream, bool isSmoothed = false) : ITracksWriter
{
    // Without the byte order mark, Excel takes the text for the system's code page.
    private static ReadOnlySpan<byte> Heading =>
        "\uFEFFstamp,time,frame_id,id,class,x,y,z,yaw,vx,vy,speed,yaw_rate,length,width,height,mode,model,existence,relevance,stationary,front_known,footprint"u8;

    private readonly AppendOnlyFile _file = new(stream);
    private readonly ArrayBufferWriter<byte> _rows = new(1 << 18);
    private readonly List<TrackedObject> _published = [];
    private long? _firstStamp;

    public static bool IsFor(string path) => path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    public void Write(long stamp, string frameId, Pose ego, IReadOnlyList<TrackedObject> objects)
    {
        _rows.ResetWrittenCount();
        if (_firstStamp is null)
        {
            _firstStamp = stamp;
            _rows.Write(Heading);
            _rows.Write(isSmoothed ? ",smoothed\r\n"u8 : "\r\n"u8);
        }

        foreach (var tracked in Soundness.Select(objects, _published))
        {
            // A spreadsheet keeps 15 digits, too few for the stamp's nanoseconds and enough for the time since the first scan.
            Cell(stamp / 1e9m);
            Cell((stamp - _firstStamp.Value) / 1e9m);
            Text(frameId);
            Write(tracked);
        }

        _file.Append(_rows.WrittenSpan);
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Even in quotes, a spreadsheet runs text such as =1+1 or @x as a formula, and makes a number or a date of 007 or 1-2.</summary>
    private static bool StaysText(string text) => text.Length == 0 || char.IsLetter(text[0]) || text[0] is '_' or '/';

    private void Write(TrackedObject tracked)
    {
        var (centre, velocity, size) = (tracked.Pose.Position, tracked.Velocity.Xy, tracked.Size);
        Cell(tracked.Id);
        Text(tracked.Class);
        Measures(centre.X, centre.Y, centre.Z, tracked.Pose.Orientation.Yaw);
        Measures(velocity.X, velocity.Y, velocity.Length, tracked.YawRate);
        Measures(size.X, size.Y, size.Z);
        Text(TracksWriter.NameOf(tracked.Mode));
        Text(tracked.Model);
        Measures(tracked.ExistenceProbability, tracked.Relevance);
        _rows.Write(tracked.IsStationary ? "true,"u8 : "false,"u8);
        _rows.Write(tracked.IsFrontKnown ? "true,"u8 : "false,"u8);
        Polygon(tracked.Footprint);
        _rows.Write(isSmoothed ? ",true\r\n"u8 : "\r\n"u8);
    }

    /// <summary>As well-known text, which GIS programs and Shapely read. Its ring ends where it starts.</summary>
    private void Polygon(ReadOnlySpan<Vec2> corners)
    {
        if (corners.IsEmpty)
        {
            return;
        }

        for (var i = 0; i <= corners.Length; i++)
        {
            _rows.Write(i == 0 ? "\"POLYGON (("u8 : ", "u8);
            Measure(corners[i % corners.Length].X);
            _rows.Write(" "u8);
            Measure(corners[i % corners.Length].Y);
        }

        _rows.Write("))\""u8);
    }

    private void Text(string text)
    {
        _rows.Write(StaysText(text) ? "\""u8 : "\"'"u8);
        Encoding.UTF8.GetBytes(text.Replace("\"", "\"\"", StringComparison.Ordinal), _rows);
        _rows.Write("\","u8);
    }

    private void Measures(params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            Measure(value);
            _rows.Write(","u8);
        }
    }

    private void Measure(double value) => Number(TracksWriter.Rounded(value));

    private void Cell<T>(T value)
        where T : IUtf8SpanFormattable
    {
        Number(value);
        _rows.Write(","u8);
    }

    private void Number<T>(T value)
        where T : IUtf8SpanFormattable
    {
        const int Longest = 32;
        value.TryFormat(_rows.GetSpan(Longest), out var length, default, CultureInfo.InvariantCulture);
        _rows.Advance(length);
    }
}
