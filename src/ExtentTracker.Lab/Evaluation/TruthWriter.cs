using System.Text.Json;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>Writes labels in the tracks format, with each label's points and the labelled area added.</summary>
internal static class TruthWriter
{
    public static void WriteLine(Stream stream, string frameId, ObjectFrame frame)
    {
        var area = frame.Area ?? throw new ArgumentException("Truth says where the ego is.", nameof(frame));
        JsonSerializer.Serialize(stream, new
        {
            stamp = frame.Stamp,
            frame_id = frameId,
            ego = new { x = Round(area.Ego.X), y = Round(area.Ego.Y), yaw = Round(area.Yaw) },
            labelled_fov_deg = area.FieldOfView,
            labelled_left_m = Math.Min(area.Left, 1000),
            objects = frame.Objects.Select(label => new
            {
                id = label.Id,
                @class = label.Class,
                x = Round(label.Centre.X),
                y = Round(label.Centre.Y),
                z = Round(label.Centre.Z),
                yaw = Round(label.Yaw),
                vx = Round(label.Velocity.X),
                vy = Round(label.Velocity.Y),
                length = Round(label.Size.X),
                width = Round(label.Size.Y),
                height = Round(label.Size.Z),
                points = label.Points,
            }),
        });
        stream.WriteByte((byte)'\n');
    }

    private static double Round(double value) => Math.Round(value, 4);
}
