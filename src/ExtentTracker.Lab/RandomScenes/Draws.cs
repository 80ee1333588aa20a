using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>The choices that random scenes are made of.</summary>
internal static class Draws
{
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>Evenly in the logarithm.</summary>
    public static double Scaled(this Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    public static double Heading(this Random random) => random.Between(-Math.PI, Math.PI);

    /// <summary>Makes one of the options, each as often as its weight says.</summary>
    public static T OneOf<T>(this Random random, params (double Weight, Func<T> Make)[] options)
    {
        var left = random.NextDouble() * options.Sum(option => option.Weight);
        return options.FirstOrDefault(option => (left -= option.Weight) < 0, options[^1]).Make();
    }

    /// <summary>A box with some of its corners and edges knocked off.</summary>
    public static ConvexPart Lump(this Random random, Vec3 centre, Vec3 radii) => ConvexPart.Box(centre - radii, centre + radii).Cut(
        from cut in Enumerable.Range(0, 8)
        let way = new Vec3((cut & 1) - 0.5, (cut >> 1 & 1) - 0.5, (cut >> 2) - 0.5) + random.Direction() * 0.4
        let unit = way.Unit
        select HalfSpace.Through(centre + new Vec3(unit.X * radii.X, unit.Y * radii.Y, unit.Z * radii.Z), new(unit.X / radii.X, unit.Y / radii.Y, unit.Z / radii.Z)));

    /// <summary>A box by its middle in plan, its length and width, and the heights that it spans.</summary>
    public static ConvexPart Block(double x, double y, double length, double width, double bottom, double top) =>
        ConvexPart.Box(new(x - length / 2, y - width / 2, bottom), new(x + length / 2, y + width / 2, top));

    /// <summary>An upright cylinder.</summary>
    public static ConvexPart Post(double x, double y, double diameter, double bottom, double top) =>
        ConvexPart.Upright(ConvexPart.Oval(x, y, diameter / 2, diameter / 2), bottom, top);

    /// <summary>A shape of the size that its parts are drawn at, in metres.</summary>
    public static Shape Drawn(string className, double penetration, params ConvexPart[] parts)
    {
        var corners = parts.SelectMany(part => part.Corners()).ToList();
        return new(className, new(Span(corner => corner.X), Span(corner => corner.Y), Span(corner => corner.Z)), parts) { Penetration = penetration };

        double Span(Func<Vec3, double> along) => corners.Max(along) - corners.Min(along);
    }
}
