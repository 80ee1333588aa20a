using System.Text.Json;
using static ExtentTracker.Core.SensorKind;

namespace ExtentTracker.Core.Classification;

/// <summary>A feature as a model file and the fit know it.</summary>
/// <param name="Feature">Which one.</param>
/// <param name="Needs">The poorest kind of sensor that measures it.</param>
/// <param name="Meaning">With its unit.</param>
/// <param name="Bends">Where a fit lets its curve bend.</param>
internal sealed record FeatureInfo(Feature Feature, SensorKind Needs, string Meaning, params double[] Bends)
{
    /// <summary>In the order of <see cref="Classification.Feature"/>.</summary>
    public static IReadOnlyList<FeatureInfo> All { get; } =
    [
        new(Feature.SizeFit, SensorKind.Radar, "Log odds of the bounds on its size, under the class's shapes against anything at all.", -12, -6, -3, -1, 0, 1, 2, 3, 4, 6),
        new(Feature.LengthShare, PlanarLidar, "The length seen, over the class's.", 0, 0.15, 0.3, 0.5, 0.75, 1, 1.3, 1.8),
        new(Feature.WidthShare, PlanarLidar, "The width seen, over the class's.", 0, 0.15, 0.3, 0.5, 0.75, 1, 1.3, 1.8),
        new(Feature.HeightShare, Lidar, "The height seen, over the class's.", 0.3, 0.55, 0.7, 0.8, 0.9, 1, 1.1, 1.25),
        new(Feature.SpeedShare, SensorKind.Radar, "The highest speed that it has surely had, over the class's top speed.", 0, 0.03, 0.07, 0.12, 0.2, 0.35, 0.5, 0.7, 1, 1.2),
        new(Feature.Travel, SensorKind.Radar, "-1 found standing, 0 undecided, 1 moving, 2 has travelled.", -1, 0, 1, 2),
        new(Feature.Returns, PlanarLidar, "The most returns that one scan has had from it.", 3, 8, 20, 50, 150, 500),
        new(Feature.Headroom, Lidar, "How much higher it could reach unseen, m.", 0.1, 0.3, 0.8, 3),
        new(Feature.Slack, PlanarLidar, "How much farther its longer side could reach unseen, m.", 0.2, 0.6, 1.5, 4, 20),
        new(Feature.ContourFit, PlanarLidar, "The linear-spline log likelihood of a point of its contour, for the shape that its size fits best.", -5, -3.5, -2.5, -1.8, -1, 0, 1),
        new(Feature.Scatter, SensorKind.Radar, "The standard deviation in range of the radar returns that share its Doppler, m.", 0.1, 0.25, 0.4, 0.7, 1.2, 2.5),
        new(Feature.Roughness, PlanarLidar, "How far a point of its contour lies off the line between its neighbours, m.", 0.01, 0.03, 0.06, 0.1, 0.15, 0.22),
        new(Feature.Recessed, Lidar, "The share of its returns below a bonnet's height that lie deep inside the convex hull of its contour.", 0, 0.05, 0.12, 0.25, 0.4, 0.6),
        new(Feature.SeeThrough, PlanarLidar, "The share of a vehicle's footprint that beams passed through.", 0, 0.12, 0.3, 0.6),
        new(Feature.Floating, Lidar, "1 if its lowest return is high and beams pass beneath, 0 if something hides what is beneath.", 0, 1),
        new(Feature.Beside, PlanarLidar, "The outline of structure within 1 m of its box, m.", 0, 0.2, 0.6, 1.5, 4, 10),
        new(Feature.Company, PlanarLidar, "The outline of other road users within 2.5 m of its box, m.", 0, 1, 5),
        new(Feature.Above, Lidar, "The share of its box that has something hanging over it.", 0, 0.03, 0.15, 0.5),
        new(Feature.Overtopped, Lidar, "How much higher than it the structure within 0.6 m of its box is, m.", 0, 0.4, 1.5),
        new(Feature.Girth, PlanarLidar, "The width of its silhouette, m.", 0.1, 0.2, 0.3, 0.45, 0.65, 0.9, 1.4, 2.2, 4),
        new(Feature.FreeGirth, Lidar, "The same, in the views in which nothing hid either edge.", 0.1, 0.2, 0.3, 0.45, 0.65, 0.9, 1.4, 2.2),
        new(Feature.FreeHead, Lidar, "The share of its views in which a head stood free at the height of a person's.", 0, 0.5, 1),
        new(Feature.Thickness, PlanarLidar, "The standard deviation of its plan, the narrow way, m.", 0, 0.04, 0.08, 0.14, 0.25, 0.45, 0.7),
        new(Feature.Clearance, Lidar, "The height of its lowest return, m.", 0.25, 0.45, 0.8, 1.2, 1.7),
        new(Feature.Head, Lidar, "The width of the top eighth of its silhouette, over the girth.", 0, 0.2, 0.4, 0.6, 0.8, 1),
        new(Feature.Waist, Lidar, "The same from a half to four fifths of its height.", 0.3, 0.6, 0.8, 1),
        new(Feature.Base, Lidar, "The same below half its height.", 0.2, 0.45, 0.7, 0.85, 1),
        new(Feature.Setback, Lidar, "How far its top eighth lies behind its nearest return, m.", 0, 0.08, 0.2, 0.45, 0.9, 1.8),
        new(Feature.Balance, Lidar, "The mean height of its returns, over its height.", 0.35, 0.5, 0.6, 0.7, 0.85, 1),
        new(Feature.Sheer, Lidar, "The mean height spanned by the returns above one spot, over its height.", 0, 0.1, 0.2, 0.35, 0.55, 0.8),
        new(Feature.LevelTop, Lidar, "The share of its plan that reaches its top eighth.", 0, 0.15, 0.3, 0.5, 0.75, 1),
    ];

    /// <summary>Those that a planar lidar cannot measure.</summary>
    public static Feature[] OfHeight { get; } = [.. All.Where(info => info.Needs == Lidar).Select(info => info.Feature)];

    public float[] Knots { get; } = Array.ConvertAll(Bends, bend => (float)bend);

    /// <summary>As in a model file.</summary>
    public string Name { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(Feature.ToString());

    public static IEnumerable<FeatureInfo> MeasuredBy(SensorKind sensor) => All.Where(info => sensor <= info.Needs);
}
