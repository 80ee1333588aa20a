using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Finds the frame that a cloud's beams start from, when it arrives in the base frame or one above that. Occlusion and free space depend on it.</summary>
internal sealed class SensorOrigins(TransformTree tree, NodeOptions options, WarningLog warnings)
{
    private static readonly string[] LidarWords = ["lidar", "laser", "velo", "ouster", "os_sensor", "hesai", "pandar", "livox"];

    private (int Version, string? Frame) _lidar = (-1, null);

    public string Of(PendingScan scan)
    {
        var (settings, frame, baseFrame) = (scan.Sensor.Settings, scan.Frame, options.BaseFrame);
        if (!FieldChoice.IsAuto(settings.OriginFrame))
        {
            return settings.OriginFrame;
        }

        if (!(TransformTree.AreSame(frame, baseFrame) || tree.IsAbove(frame, baseFrame)) || IsNamedLikeLidar(frame))
        {
            return frame;
        }

        if (_lidar.Version != tree.Version)
        {
            _lidar = (tree.Version, HighestLidar());
        }

        return (settings.IsRadar ? null : _lidar.Frame) ?? baseFrame;
    }

    /// <summary>Says so when a cloud is moved to an origin that is only a guess.</summary>
    public void Confirm(PendingScan scan, string origin)
    {
        if (origin == options.BaseFrame && FieldChoice.IsAuto(scan.Sensor.Settings.OriginFrame))
        {
            warnings.Raise(KnownWarnings.UnknownOrigin, scan.Sensor.Topic);
        }
    }

    private static bool IsNamedLikeLidar(string frame)
    {
        foreach (var word in LidarWords)
        {
            if (frame.Contains(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private string? HighestLidar() => tree.Names
        .Where(name => IsNamedLikeLidar(name) && tree.CoverageOf(options.BaseFrame, name) is { IsAlways: true })
        .MaxBy(name => tree.Lookup(options.BaseFrame, name, 0).Position.Z);
}
