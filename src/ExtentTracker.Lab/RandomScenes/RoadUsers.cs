using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.RandomScenes.Draws;
using static ExtentTracker.Lab.Simulation.ConvexPart;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>Road users of every class, over the sizes in which they are built, m.</summary>
internal sealed class RoadUsers(Random random, bool hasPickups = false)
{
    /// <summary>How deep the folds of clothes are, m.</summary>
    private const double Folds = 0.015;

    /// <param name="heavy">The share of lorries and buses.</param>
    public Shape Vehicle(double heavy) => random.Chance(heavy) ? Heavy() : random.OneOf<Shape>(
        (3, () => Shapes.SmallCar(Between(3.1, 4.3), Between(1.5, 1.8), Between(1.38, 1.62))),
        (4, () => Shapes.Car(Between(4.1, 5), Between(1.7, 1.95), Between(1.35, 1.55))),
        (3, () => Shapes.SmallCar(Between(4.2, 5.3), Between(1.8, 2.05), Between(1.6, 1.95))),
        (hasPickups ? 0.8 : 0, Pickup),
        (1, () => Shapes.Van(Between(4.4, 5.6), Between(1.8, 2.05), Between(1.85, 2.3))),
        (0.6, () => Shapes.Van(Between(5.4, 7.2), Between(2, 2.2), Between(2.3, 2.9))));

    /// <summary>A two-wheeler with its rider, and a speed for it, m/s.</summary>
    public (Shape Shape, double Speed) Rider() => random.OneOf<(Shape, double)>(
        (5, () => (Shapes.Cyclist(Between(1.6, 1.95), Between(0.5, 0.75), Between(1.55, 1.9)), Math.Clamp(4.6 + random.Gaussian(1.5), 1.5, 9))),
        (3.5, () => (Scooter(isRidden: true), Between(3, 14))),
        (1.5, () => (Motorcycle(), Between(4, 25))));

    /// <summary>An adult or a child, at any point of a stride, some with a bag or an umbrella.</summary>
    public Shape Person(bool walks)
    {
        var stride = walks ? Between(0, 0.35) : Between(0, 0.08);
        var (deep, wide) = (Between(0.11, 0.17), Between(0.17, 0.24));
        List<ConvexPart> parts = [Upright(Oval(0, 0, deep, wide), random.Chance(0.2) ? 0.5 : 0.82, 1.47), random.Lump(new(Between(0, 0.08), 0, 1.6), new(0.11, 0.09, 0.15))];
        foreach (var side in (double[])[-1, 1])
        {
            var (foot, hand) = (side * stride, random.Chance(0.2) ? 0.3 : -side * stride / 2);
            parts.Add(Extruded([new(foot - 0.06, 0), new(foot + 0.07, 0), new(0.09, 0.9), new(-0.09, 0.9)], side * 0.1 - 0.07, side * 0.1 + 0.07));
            parts.Add(Extruded([new(hand - 0.04, 0.85), new(hand + 0.04, 0.85), new(0.05, 1.42), new(-0.05, 1.42)], side * (wide + 0.03) - 0.045, side * (wide + 0.03) + 0.045));
        }

        parts.AddRange(random.OneOf<ConvexPart[]>(
            (12, () => []),
            (4, () => [Block(-deep - 0.08, 0, 0.2, 0.3, 0.95, 1.42)]),
            (3, () => [Block(0, wide + 0.12, 0.4, 0.16, 0.4, 0.8)]),
            (0.5, () => [Post(0.1, 0, 0.9, 1.8, 1.95)])));
        var size = Drawn("pedestrian", 0, [.. parts]).Size * (random.Chance(0.08) ? Between(0.62, 0.85) : Between(0.86, 1.1));
        return new("pedestrian", size, [.. parts]) { Penetration = Folds };
    }

    /// <summary>Without its rider it is parked, and no road user.</summary>
    public Shape Scooter(bool isRidden)
    {
        ConvexPart[] machine =
        [
            .. TwoWheels(0.62, 0.24),
            Extruded([new(-0.75, 0.3), new(0.05, 0.2), new(0.05, 0.76), new(-0.9, 0.85)], -0.2, 0.2),
            Block(0.2, 0, 0.5, 0.38, 0.16, 0.3),
            Extruded([new(0.4, 0.2), new(0.8, 0.45), new(0.55, 1.05), new(0.38, 1.05)], -0.21, 0.21),
            Block(0.42, 0, 0.1, 0.68, 0.98, Between(1.06, 1.2)),
            .. random.Chance(0.3) ? [Block(-0.8, 0, 0.4, 0.42, 0.85, Between(1.1, 1.3))] : Array.Empty<ConvexPart>(),
        ];
        return isRidden
            ? new("motorcycle", new(Between(1.7, 2.05), Between(0.65, 0.85), Between(1.48, 1.75)), [.. machine, .. Seated(Between(0, 0.15))]) { Penetration = Folds }
            : Drawn("unknown", Folds, machine);
    }

    private static ConvexPart[] TwoWheels(double x, double radius) => [Extruded(Oval(x, radius, radius, radius), -0.06, 0.06), Extruded(Oval(-x, radius, radius, radius), -0.07, 0.07)];

    private Shape Motorcycle() => new(
        "motorcycle",
        new(Between(2, 2.4), Between(0.7, 1), Between(1.4, 1.7)),
        [.. TwoWheels(0.72, 0.31), Extruded([new(-0.5, 0.25), new(0.4, 0.2), new(0.8, 0.9), new(0.5, 1.1), new(-1, 0.85)], -0.22, 0.22), .. Seated(Between(0.1, 0.35))])
    { Penetration = Folds };

    private ConvexPart[] Seated(double lean) =>
    [
        Extruded([new(-0.4, 0.75), new(-0.1, 0.75), new(lean - 0.08, 1.36), new(lean - 0.34, 1.36)], -0.24, 0.24),
        Extruded([new(0.05, 0.3), new(0.25, 0.3), new(0.28, 0.85), new(-0.2, 0.9)], -0.28, 0.28),
        Extruded([new(0.4, 1), new(0.45, 1.08), new(lean - 0.15, 1.33), new(lean - 0.2, 1.22)], -0.32, 0.32),
        random.Lump(new(lean - 0.17, 0, 1.49), new(0.14, 0.13, 0.15)),
    ];

    /// <summary>A bonnet, a cab, and an open bed.</summary>
    private Shape Pickup()
    {
        var (length, width, height, bed) = (Between(5, 6.2), Between(1.8, 2.05), Between(1.75, 2.1), Between(1.6, 2.4));
        var (waist, scuttle) = (0.65 * height, length - Between(1.2, 1.5));
        return Drawn(
            "car",
            0,
            [
                Extruded([new(0, 0.5), new(length, 0.4), new(length - 0.1, waist - 0.1), new(scuttle, waist), new(0, waist)], -width / 2, width / 2),
                Extruded([new(bed, waist), new(scuttle, waist), new(scuttle - 0.6, height), new(bed + 0.1, height)], 0.12 - width / 2, width / 2 - 0.12),
                .. from x in new[] { length - 1, 1.2 } select Extruded(Oval(x, 0.4, 0.4, 0.4), 0.03 - width / 2, width / 2 - 0.03),
            ]);
    }

    private Shape Heavy() => random.OneOf<Shape>(
        (4, BoxVan),
        (3, () => Shapes.Lorry(Between(6.8, 12), Between(2.3, 2.55), Between(3, 3.9))),
        (1, Shapes.ArticulatedLorry),
        (2.5, () => Shapes.Bus(Between(9, 13.5), Between(2.4, 2.55), Between(2.9, 3.5))));

    /// <summary>A cab, and behind it a square box that is wider and higher.</summary>
    private Shape BoxVan()
    {
        var (length, width, height, cab) = (Between(4.8, 7), Between(1.95, 2.45), Between(2.35, 3.3), Between(1.5, 2));
        var (back, floor) = (length - cab, Between(0.55, 0.95));
        return Drawn(
            "truck",
            0,
            [
                Block(back / 2, 0, back, width, floor, height),
                Block(length / 2, 0, length - 0.4, width - 0.5, 0.35, floor),
                Extruded([new(back + 0.1, 0.35), new(length, 0.35), new(length, 1.15), new(length - Between(0.25, 0.8), 2.1), new(back + 0.1, 2.15)], 0.15 - width / 2, width / 2 - 0.15),
                .. from x in new[] { length - 1, 0.3 * back } select Extruded(Oval(x, 0.36, 0.36, 0.36), 0.15 - width / 2, width / 2 - 0.15),
            ]);
    }

    private double Between(double low, double high) => random.Between(low, high);
}
