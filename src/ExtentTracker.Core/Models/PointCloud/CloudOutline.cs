using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.PointCloud;

/// <summary>
/// A closed outline through a cloud: the outermost return in each direction from the centre of its box, and the box itself
/// where nothing was seen. It is kept in the box's frame, scaled so that the box spans -1 to 1.
/// </summary>
internal sealed class CloudOutline
{
    private const int Directions = 48;

    // An outline is carried across this many empty directions; a wider gap is an unseen side.
    private const int LongestGap = 4;

    // In a cloud with height, a return nearer the centre than this share of the way to the box is on top, and no part of the outline.
    private const double Roof = 0.85;

    private static readonly Vec2[] Rays = [.. Enumerable.Range(0, Directions).Select(i => Vec2.FromAngle(Math.Tau * i / Directions))];

    // In each direction, the share of the way to the box's side.
    private readonly double[] _shares = new double[Directions];

    public void Trace(ReadOnlySpan<Vec2> cloud, in Box box, bool planar)
    {
        Span<double> seen = stackalloc double[Directions];
        foreach (var point in cloud)
        {
            var scaled = Scale(point - box.Centre.Xy, box.Size);
            ref var share = ref seen[DirectionOf(scaled)];
            share = planar || ShareOf(scaled) > Roof ? Math.Max(share, Math.Clamp(ShareOf(scaled), 0.1, 1)) : share;
        }

        for (var i = 0; i < Directions; i++)
        {
            var (before, after) = (StepsToSeen(seen, i, Directions - 1), StepsToSeen(seen, i, 1));
            _shares[i] = seen[i] > 0 ? seen[i]
                : before + after > LongestGap + 1 ? 1
                : double.Lerp(seen[(i + Directions - before) % Directions], seen[(i + after) % Directions], (double)before / (before + after));
        }
    }

    /// <summary>How far the outline is from the centre in the direction of <paramref name="local"/>, m.</summary>
    public double RadiusTowards(Vec2 local, Vec3 size)
    {
        var scaled = Scale(local.Unit, size);
        return _shares[DirectionOf(scaled)] / ShareOf(scaled);
    }

    public void AddTo(Mesh mesh, Vec3 size)
    {
        var (bottom, top) = (mesh.AddVertex(new(0, 0, -size.Z / 2)), mesh.AddVertex(new(0, 0, size.Z / 2)));
        for (var i = 0; i < Directions; i++)
        {
            var scaled = Rays[i] * (_shares[i] / ShareOf(Rays[i]));
            var here = mesh.AddVertex(new Vec3(scaled.X * size.X, scaled.Y * size.Y, -size.Z) / 2);
            mesh.AddVertex(new Vec3(scaled.X * size.X, scaled.Y * size.Y, size.Z) / 2);
            var next = top + 1 + 2 * ((i + 1) % Directions);
            mesh.AddQuad(here, next, next + 1, here + 1);
            mesh.AddTriangles([top, here + 1, next + 1, bottom, next, here]);
        }
    }

    private static Vec2 Scale(Vec2 local, Vec3 size) => new(2 * local.X / size.X, 2 * local.Y / size.Y);

    private static double ShareOf(Vec2 scaled) => Math.Max(Math.Abs(scaled.X), Math.Abs(scaled.Y));

    private static int DirectionOf(Vec2 scaled) => ((int)Math.Round(scaled.Angle * Directions / Math.Tau) + Directions) % Directions;

    private static int StepsToSeen(ReadOnlySpan<double> seen, int from, int step)
    {
        var steps = 1;
        while (steps <= LongestGap && seen[(from + steps * step) % Directions] == 0)
        {
            steps++;
        }

        return steps;
    }
}
