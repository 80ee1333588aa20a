using System.Buffers;
using System.Text.Json;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Output;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Writes a tracks file: one line of JSON a scan, each in one write. Takes over the stream.</summary>
internal sealed class TracksWriter : ITracksWriter
{
    private const int FormatVersion = 1;

    // A tenth of a millimetre, or of a milliradian, is far below any sensor's noise.
    private const int Decimals = 4;

    private readonly AppendOnlyFile _file;
    private readonly ArrayBufferWriter<byte> _line = new(1 << 18);
    private readonly List<TrackedObject> _published = [];
    private readonly Utf8JsonWriter _json;
    private readonly bool _isSmoothed;

    public TracksWriter(Stream stream, bool isSmoothed = false) => (_file, _json, _isSmoothed) = (new AppendOnlyFile(stream), new Utf8JsonWriter(_line), isSmoothed);

    /// <summary>Adding zero turns -0 into 0.</summary>
    public static double Rounded(double value) => Math.Round(value, Decimals) + 0.0;

    public static string NameOf(TrackMode mode) => mode switch { TrackMode.Vista => "vista", TrackMode.Action => "action", _ => "personal" };

    public void Write(long stamp, string frameId, Pose ego, IReadOnlyList<TrackedObject> objects)
    {
        _line.ResetWrittenCount();
        _json.Reset();
        _json.WriteStartObject();
        _json.WriteNumber("version", FormatVersion);
        _json.WriteNumber("stamp", stamp / 1e9m);
        _json.WriteString("frame_id", frameId);
        if (_isSmoothed)
        {
            _json.WriteBoolean("smoothed", true);
        }

        _json.WriteStartObject("ego");
        Write(ego);
        _json.WriteEndObject();
        _json.WriteStartArray("objects");
        foreach (var tracked in Soundness.Select(objects, _published))
        {
            Write(tracked);
        }

        _json.WriteEndArray();
        _json.WriteEndObject();
        _json.Flush();
        _line.Write("\n"u8);
        _file.Append(_line.WrittenSpan);
    }

    public void Dispose()
    {
        _json.Dispose();
        _file.Dispose();
    }

    private void Write(TrackedObject tracked)
    {
        _json.WriteStartObject();
        _json.WriteNumber("id", tracked.Id);
        _json.WriteString("class", tracked.Class);
        Write(tracked.Pose);
        Write("vx", tracked.Velocity.X);
        Write("vy", tracked.Velocity.Y);
        Write("yaw_rate", tracked.YawRate);
        Write("length", tracked.Size.X);
        Write("width", tracked.Size.Y);
        Write("height", tracked.Size.Z);
        _json.WriteString("mode", NameOf(tracked.Mode));
        _json.WriteString("model", tracked.Model);
        Write("existence", tracked.ExistenceProbability);
        Write("relevance", tracked.Relevance);
        _json.WriteBoolean("stationary", tracked.IsStationary);
        _json.WriteBoolean("front_known", tracked.IsFrontKnown);
        _json.WriteStartArray("footprint");
        foreach (var corner in tracked.Footprint)
        {
            _json.WriteStartArray();
            _json.WriteNumberValue(Rounded(corner.X));
            _json.WriteNumberValue(Rounded(corner.Y));
            _json.WriteEndArray();
        }

        _json.WriteEndArray();
        _json.WriteEndObject();
    }

    private void Write(Pose pose)
    {
        Write("x", pose.Position.X);
        Write("y", pose.Position.Y);
        Write("z", pose.Position.Z);
        Write("yaw", pose.Orientation.Yaw);
    }

    private void Write(string key, double value) => _json.WriteNumber(key, Rounded(value));
}
