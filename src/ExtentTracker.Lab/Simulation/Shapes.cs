using ExtentTracker.Core.Geometry;
using static ExtentTracker.Lab.Simulation.ConvexPart;

namespace ExtentTracker.Lab.Simulation;

/// <summary>Road users and street furniture, drawn in metres at their usual size. A shape may serve any number of actors.</summary>
internal static class Shapes
{
    /// <summary>A saloon: bonnet, cabin with leaning windows, boot, rounded corners and wheels.</summary>
    public static Shape Car(double length = 4.4, double width = 1.8, double height = 1.5) => new("car", new(length, width, height),
    [
        Body([new(-2.1, 0.22), new(2.1, 0.22), new(2.2, 0.45), new(2.15, 0.72), new(1.1, 0.95), new(-2.1, 0.98), new(-2.2, 0.5)], 0.9, 0.3),
        Cabin([new(-1.65, 0.9), new(1.2, 0.9), new(0.35, 1.45), new(-0.2, 1.5), new(-0.95, 1.44)], 0.88, 0.9, 0.35),
        .. Wheels(0.32, 0.89, 1.35, -1.3),
    ]);

    /// <summary>A small hatchback.</summary>
    public static Shape SmallCar(double length = 3.7, double width = 1.65, double height = 1.5) => new("car", new(length, width, height),
    [
        Body([new(-1.8, 0.2), new(1.75, 0.2), new(1.85, 0.45), new(1.78, 0.75), new(1.05, 0.97), new(-1.85, 0.97)], 0.825, 0.25),
        Cabin([new(-1.8, 0.9), new(1.15, 0.9), new(0.3, 1.46), new(-0.3, 1.5), new(-1.45, 1.44)], 0.8, 0.9, 0.3),
        .. Wheels(0.29, 0.815, 1.15, -1.2),
    ]);

    public static Shape Van(double length = 5.4, double width = 2.0, double height = 2.3) => new("car", new(length, width, height),
    [
        Body([new(-2.7, 0.25), new(2.6, 0.25), new(2.7, 0.55), new(2.6, 1.0), new(1.9, 1.25), new(-2.7, 1.25)], 1.0, 0.25),
        Cabin([new(-2.68, 1.2), new(2.0, 1.2), new(1.2, 2.1), new(0.6, 2.3), new(-2.6, 2.3)], 0.99, 1.2, 0.12),
        .. Wheels(0.35, 0.99, 1.75, -1.6),
    ]);

    public static Shape Bus(double length = 12, double width = 2.55, double height = 3.1) => new("bus", new(length, width, height),
    [
        Body([new(-5.9, 0.3), new(5.95, 0.3), new(6, 1.1), new(5.8, 2.7), new(5.4, 2.9), new(-5.8, 2.9), new(-6, 2.6), new(-6, 0.6)], 1.275, 0.2),
        Box(new(-2, -0.9, 2.85), new(1.5, 0.9, 3.1)),
        .. Wheels(0.48, 1.26, 3.3, -2.7),
    ]);

    /// <summary>A rigid lorry: cab, box body and chassis.</summary>
    public static Shape Lorry(double length = 12, double width = 2.5, double height = 3.7) => new("truck", new(length, width, height),
    [
        Body([new(3.9, 0.4), new(6, 0.4), new(6, 1.7), new(5.75, 2.9), new(3.9, 3.2)], 1.2, 0.2),
        Box(new(-6, -1.25, 1.05), new(3.75, 1.25, 3.7)),
        Box(new(-5.9, -1.1, 0.5), new(4, 1.1, 1.1)),
        .. Wheels(0.52, 1.19, 4.6, -2.4, -3.7),
    ]);

    /// <summary>A 2.3 m cab and a 13 m trailer, with nothing in the 1 m between them but a narrow, low coupling.</summary>
    public static Shape ArticulatedLorry() => new("truck", new(16.3, 2.5, 3.9),
    [
        Body([new(14, 0.4), new(16.3, 0.4), new(16.3, 1.8), new(16.05, 3.1), new(14, 3.6)], 1.22, 0.2),
        Box(new(0, -1.25, 1.1), new(13, 1.25, 3.9)),
        Box(new(0.1, -1.15, 0.5), new(12.9, 1.15, 1.15)),
        Box(new(12.8, -0.05, 0.9), new(14.1, 0.05, 0.95)),
        .. Wheels(0.52, 1.21, 15, 11.8, 4.4, 3.1, 1.8),
    ]);

    public static Shape Cyclist(double length = 1.75, double width = 0.6, double height = 1.75) => new("bicycle", new(length, width, height),
    [
        Extruded(Oval(0.53, 0.345, 0.345, 0.345), -0.025, 0.025),
        Extruded(Oval(-0.53, 0.345, 0.345, 0.345), -0.025, 0.025),
        Extruded([new(-0.15, 0.25), new(0.05, 0.25), new(0.2, 0.75), new(-0.1, 1.05), new(-0.35, 1.0)], -0.19, 0.19),
        Extruded([new(-0.38, 0.95), new(-0.1, 0.95), new(0.2, 1.42), new(0.14, 1.54), new(-0.05, 1.52)], -0.23, 0.23),
        Extruded([new(0.42, 1.0), new(0.5, 1.06), new(0.15, 1.45), new(0.05, 1.38)], -0.3, 0.3),
        Extruded([new(0.5, 0.35), new(0.56, 0.35), new(0.47, 1.05), new(0.41, 1.05)], -0.03, 0.03),
        Extruded([new(-0.55, 0.32), new(0, 0.27), new(0, 0.33), new(-0.55, 0.38)], -0.05, 0.05),
        Ellipsoid(new(0.14, 0, 1.62), new(0.11, 0.09, 0.13)),
    ]);

    /// <summary>In mid-stride.</summary>
    public static Shape Walker(double length = 0.5, double width = 0.55, double height = 1.75) => new("pedestrian", new(length, width, height),
    [
        Extruded([new(0.11, 0), new(0.25, 0), new(0.1, 0.9), new(-0.09, 0.9)], 0.02, 0.18),
        Extruded([new(-0.25, 0), new(-0.11, 0), new(0.09, 0.9), new(-0.1, 0.9)], -0.18, -0.02),
        Upright(Oval(0, 0, 0.14, 0.275), 0.82, 1.5),
        Ellipsoid(new(0.01, 0, 1.62), new(0.1, 0.085, 0.13)),
    ]);

    public static Shape Crate(double length, double width, double height) => new("unknown", new(length, width, height), Box(default, new(1, 1, 1)));

    public static Shape Wall(double length, double height = 2.5) => Crate(length, 0.3, height);

    public static Shape Pole(double diameter = 0.2, double height = 4) => new("unknown", new(diameter, diameter, height), Upright(Oval(0, 0, 1, 1), 0, 1));

    public static Shape Bush(double length = 2.5, double width = 1.6, double height = 1.4) =>
        new("unknown", new(length, width, height), Lump(-0.4, 0.1, 1.0), Lump(0.5, -0.15, 0.8)) { Penetration = 0.12 };

    private static ConvexPart Lump(double x, double y, double radius) =>
        Ellipsoid(new(x, y, 0.4 * radius), new(radius, radius, radius)).Cut(new HalfSpace(new(0, 0, -1), 0));

    /// <summary>A side view, extruded, with its four upright corners taken off.</summary>
    private static ConvexPart Body(Vec2[] side, double halfWidth, double corner)
    {
        double back = side.Min(p => p.X), front = side.Max(p => p.X), inner = halfWidth - corner;
        return Extruded(side, -halfWidth, halfWidth).Cut(
            HalfSpace.Through(new(front, inner, 0), new(1, 1, 0)),
            HalfSpace.Through(new(front, -inner, 0), new(1, -1, 0)),
            HalfSpace.Through(new(back, inner, 0), new(-1, 1, 0)),
            HalfSpace.Through(new(back, -inner, 0), new(-1, -1, 0)));
    }

    /// <summary>A side view, extruded, whose sides lean in above the waist.</summary>
    private static ConvexPart Cabin(Vec2[] side, double halfWidth, double waist, double lean) => Extruded(side, -halfWidth, halfWidth).Cut(
        HalfSpace.Through(new(0, halfWidth, waist), new(0, 1, lean)),
        HalfSpace.Through(new(0, -halfWidth, waist), new(0, -1, lean)));

    private static IEnumerable<ConvexPart> Wheels(double radius, double outside, params double[] axles) =>
        from x in axles
        from y in new[] { -outside, outside - 0.7 * radius }
        select Extruded(Oval(x, radius, radius, radius), y, y + 0.7 * radius);
}
