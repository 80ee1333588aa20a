using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;
using static ExtentTracker.Lab.RandomScenes.Draws;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>What stands about and is no road user, above all in the sizes of one, m.</summary>
internal sealed class Clutter(Random random)
{
    private const string Unknown = "unknown";

    /// <summary>What is found on a pavement.</summary>
    public Shape StreetFurniture() => random.OneOf<Shape>(
        (3, () => Shapes.Pole(random.Scaled(0.07, 0.35), Between(2.2, 6))),
        (2, () => Shapes.Pole(Between(0.08, 0.3), Between(0.6, 1.6))),
        (3, Sign),
        (2, Tree),
        (3, () => Bush(Between(0.5, 1.6), Between(0.5, 1.2), Between(0.7, 2.3))),
        (2, () => Shapes.Crate(Between(0.4, 1.6), Between(0.3, 0.8), Between(0.8, 2))),
        (1, () => Shapes.Pole(Between(0.4, 0.8), Between(0.8, 1.4))),
        (1, () => Shapes.Crate(Between(0.3, 0.8), Between(0.3, 0.8), Between(1.4, 4))),
        (1, () => Seat(Between(1.4, 2))),
        (1, () => Fence(Between(1, 4))),
        (1.5, () => new RoadUsers(random).Scooter(isRidden: false)));

    /// <summary>What is found on a verge or in a yard.</summary>
    public Shape Bulky() => random.OneOf<Shape>(
        (6, () => Bush(Between(1.5, 6), Between(1.2, 3), Between(0.9, 3.5))),
        (3, Tree),
        (1, () => Shapes.Crate(Between(1.5, 4), Between(1, 2), Between(1, 1.6))),
        (0.7, () => Shapes.Crate(Between(2, 6), Between(1.8, 3.5), Between(2, 3))),
        (4, () => Boundary(random.Scaled(1.5, 14))));

    /// <summary>A wall, a fence or a hedge.</summary>
    public Shape Boundary(double length) => random.OneOf<Shape>(
        (3, () => Shapes.Crate(length, Between(0.15, 0.5), random.Scaled(0.7, 3.5))),
        (2, () => Fence(length)),
        (2, () => new(Unknown, new(length, Between(0.6, 1.5), Between(0.9, 2.4)), random.Lump(default, new(1, 1, 1)), Block(0, 0, 1.9, 1.5, -1, 0.7)) { Penetration = Between(0.05, 0.2) }));

    /// <summary>The roof of an arcade or an awning, on a row of pillars along one side.</summary>
    public Shape Canopy(double length, double depth)
    {
        var (height, pillar, bays) = (Between(2.5, 3.8), random.Scaled(0.1, 0.7), (int)Math.Ceiling(length / Between(3, 6)));
        var pillars = Enumerable.Range(0, bays + 1).Select(i => Block(length * i / bays, (depth - pillar) / 2, pillar, pillar, 0, height));
        return Drawn(Unknown, 0, [Block(length / 2, 0, length, depth, height, height + Between(0.1, 1)), .. pillars]);
    }

    /// <summary>One whose crown spreads over the pavement and what is parked beside it.</summary>
    public Shape StreetTree() => Tree(stem: Between(2.2, 3.5), crown: Between(2, 4));

    public Shape Furniture() => random.OneOf<Shape>(
        (3, () => Seat(Between(0.4, 0.6))),
        (1, () => Seat(Between(1.4, 2.2))),
        (3, Table),
        (3, () => Shapes.Crate(Between(0.5, 4), Between(0.35, 0.9), Between(0.8, 2.2))),
        (2, () => Shapes.Crate(Between(0.25, 0.7), Between(0.25, 0.7), Between(0.3, 1.3))),
        (1.5, () => Shapes.Crate(Between(0.25, 0.6), Between(0.25, 0.6), 2.7)),
        (1.5, () => Shapes.Crate(Between(1, 5), 0.1, Between(1.3, 2.7))),
        (1, () => Bush(Between(0.4, 0.9), Between(0.4, 0.9), Between(0.9, 2))));

    private Shape Bush(double length, double width, double height) => new(
        Unknown,
        new(length, width, height),
        [.. Enumerable.Range(0, random.Next(2, 6)).Select(i => random.Lump(new(Between(-1, 1), Between(-0.6, 0.6), i == 0 ? 0.6 : Between(0.6, 1.4)), new(Between(0.4, 1), Between(0.4, 1), 0.6)))])
    { Penetration = Between(0.06, 0.3) * Math.Min(width, 1) };

    private Shape Tree() => Tree(stem: Between(1.2, 3.2), crown: random.Scaled(0.5, 2.5));

    private Shape Tree(double stem, double crown)
    {
        var lumps = Enumerable.Range(0, 3).Select(_ => random.Lump(new Vec3(0, 0, stem + crown) + random.Direction() * (crown / 2), new Vec3(1, 1, 1) * (0.7 * crown)));
        return Drawn(Unknown, 0.1 * crown, [Post(0, 0, Between(0.1, 0.25) * crown, 0, stem + crown), .. lumps]);
    }

    private Shape Sign()
    {
        var (top, board) = (Between(1.1, 3.2), Between(0.3, 0.9));
        return Drawn(Unknown, 0, Post(0, 0, 0.08, 0, top), Block(0, 0, Between(0.04, 0.25), Between(0.25, 0.9), top - board, top));
    }

    private Shape Fence(double length)
    {
        var (height, posts) = (Between(0.7, 2), (int)Math.Ceiling(length / 2));
        return Drawn(
            Unknown,
            0,
            [
                .. Enumerable.Range(0, posts + 1).Select(i => Block(length * i / posts, 0, 0.1, 0.1, 0, height)),
                .. Enumerable.Range(0, random.Next(1, 4)).Select(i => Block(length / 2, 0, length, 0.06, height * (0.8 - 0.3 * i), height * (0.95 - 0.3 * i))),
            ]);
    }

    private Shape Seat(double length) => Drawn(Unknown, 0, [.. OnLegs(length, 0.5, 0.45), Block(0, 0.22, length, 0.06, 0.45, Between(0.8, 1.25))]);

    /// <summary>Some have a screen or a box on them.</summary>
    private Shape Table() => Drawn(Unknown, 0, [.. OnLegs(Between(0.8, 2.4), Between(0.6, 1), 0.75), Block(0, 0, 0.5, 0.2, 0.7, random.Chance(0.5) ? 0.75 : Between(1, 1.5))]);

    private static ConvexPart[] OnLegs(double length, double width, double height) =>
    [
        Block(0, 0, length, width, height - 0.06, height),
        .. from x in new[] { -0.45, 0.45 } from y in new[] { -0.45, 0.45 } select Block(x * length, y * width, 0.05, 0.05, 0, height),
    ];

    private double Between(double low, double high) => random.Between(low, high);
}
