using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Ros.Output;

/// <summary>The colours of objects, in RViz and in the report alike. The hues follow Okabe and Ito's palette for the colour-blind.</summary>
internal static class Palette
{
    /// <summary>The share of the way to the colour of structure that an object fades while it stands.</summary>
    private const float Fading = 0.5f;

    private static readonly ColorMsg SkyBlue = new(0.34f, 0.71f, 0.91f, 1), Blue = new(0.2f, 0.42f, 0.95f, 1), Green = new(0, 0.72f, 0.52f, 1);
    private static readonly ColorMsg Yellow = new(0.94f, 0.89f, 0.26f, 1), Orange = new(0.9f, 0.62f, 0, 1), Vermilion = new(0.92f, 0.35f, 0.1f, 1);
    private static readonly ColorMsg Purple = new(0.85f, 0.47f, 0.72f, 1), Grey = new(0.36f, 0.39f, 0.43f, 1);

    public static ColorMsg ClearPath => SkyBlue;

    public static ColorMsg CollidingPath => Vermilion;

    public static ColorMsg Of(TrackedObject item, ColourBy choice) => choice == ColourBy.Mode ? Of(item.Mode) : Of(item.Class, item.IsStationary);

    public static ColorMsg Of(TrackMode mode) => mode switch { TrackMode.Vista => SkyBlue, TrackMode.Action => Green, _ => Orange };

    /// <summary>Bright while it moves and faded while it stands. What stands and has no class is grey.</summary>
    public static ColorMsg Of(string className, bool isStationary)
    {
        var hue = className switch
        {
            "unknown" => isStationary ? Grey : Vermilion,
            "car" => SkyBlue,
            "truck" or "bus" => Blue,
            "motorcycle" or "bicycle" => Green,
            "pedestrian" => Yellow,
            _ => Purple,
        };
        return isStationary ? new(float.Lerp(hue.R, Grey.R, Fading), float.Lerp(hue.G, Grey.G, Fading), float.Lerp(hue.B, Grey.B, Fading), 1) : hue;
    }
}
