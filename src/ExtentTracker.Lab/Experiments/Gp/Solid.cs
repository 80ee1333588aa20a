using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>One of the paper's three objects, about the centre of its box.</summary>
/// <param name="Name">As in the paper's tables.</param>
/// <param name="Size">Of its box, m.</param>
/// <param name="Contains">Whether a point lies in it.</param>
/// <param name="SampleSurface">Draws a point evenly from its surface.</param>
internal sealed record Solid(string Name, Vec3 Size, Func<Vec3, bool> Contains, Func<Random, Vec3> SampleSurface)
{
    public static Solid Cube { get; } = new("cube", new(3, 3, 3), p => Math.Max(Math.Abs(p.X), Math.Max(Math.Abs(p.Y), Math.Abs(p.Z))) <= 1.5, OnCube);

    public static Solid Ellipsoid { get; } = new("ellipsoid", new(5, 2, 2), p => (p with { X = p.X / 2.5 }).LengthSquared <= 1, OnEllipsoid);

    public static Solid Cone { get; } = new("cone", new(3, 3, 4), p => p.Z >= -2 && p.Xy.Length <= 1.5 * (2 - p.Z) / 4, OnCone)
    {
        CentreOfMass = new(0, 0, -1),
    };

    /// <summary>The point that follows the path, and about which the solid turns.</summary>
    public Vec3 CentreOfMass { get; private init; }

    private static Vec3 OnCube(Random random)
    {
        var (a, b, face) = (random.Between(-1.5, 1.5), random.Between(-1.5, 1.5), random.Next(2) * 3 - 1.5);
        return random.Next(3) switch { 0 => new(face, a, b), 1 => new(a, face, b), _ => new(a, b, face) };
    }

    private static Vec3 OnEllipsoid(Random random)
    {
        while (true)
        {
            // Stretching a sphere thins its points most at the waist, so they are kept in proportion to the stretched area.
            var u = random.Direction();
            if (random.NextDouble() < (u with { X = u.X / 2.5 }).Length)
            {
                return u with { X = u.X * 2.5 };
            }
        }
    }

    private static Vec3 OnCone(Random random)
    {
        // The base and the mantle have areas in the ratio of the radius to the slant height.
        var onBase = random.NextDouble() < 1.5 / (1.5 + double.Hypot(1.5, 4));
        var share = Math.Sqrt(random.NextDouble());
        return (Vec2.FromAngle(random.Between(0, Math.Tau)) * (1.5 * share)).WithZ(onBase ? -2 : 2 - 4 * share);
    }
}
