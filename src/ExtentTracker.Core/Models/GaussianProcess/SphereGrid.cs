using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>A closed mesh of unit directions: a cube's faces, divided at equal angles. It has vertices on a box's edges and corners.</summary>
internal sealed class SphereGrid
{
    public SphereGrid(int divisions)
    {
        var directions = new List<Vec3>();
        var triangles = new List<int>();
        var indices = new Dictionary<(int, int, int), int>();

        double Coordinate(int step) => Math.Tan(Math.PI / 4 * (2.0 * step / divisions - 1));

        int Vertex(int face, int i, int j)
        {
            // Swapping the two running axes turns the opposite face outwards.
            var (a, b, c) = face < 3 ? (divisions, i, j) : (0, j, i);
            var (x, y, z) = (face % 3) switch { 0 => (a, b, c), 1 => (c, a, b), _ => (b, c, a) };
            if (indices.TryAdd((x, y, z), directions.Count))
            {
                directions.Add(new Vec3(Coordinate(x), Coordinate(y), Coordinate(z)).Unit);
            }

            return indices[(x, y, z)];
        }

        for (var face = 0; face < 6; face++)
        {
            for (var i = 0; i < divisions; i++)
            {
                for (var j = 0; j < divisions; j++)
                {
                    var (a, b, c, d) = (Vertex(face, i, j), Vertex(face, i + 1, j), Vertex(face, i + 1, j + 1), Vertex(face, i, j + 1));

                    // Diagonals point at the face's centre, so that the mesh of a symmetric shape is symmetric.
                    triangles.AddRange((2 * i < divisions) == (2 * j < divisions) ? [a, b, c, a, c, d] : [a, b, d, b, c, d]);
                }
            }
        }

        Directions = [.. directions];
        Triangles = [.. triangles];
    }

    public Vec3[] Directions { get; }

    /// <summary>Three indices for each triangle, anticlockwise as seen from outside.</summary>
    public int[] Triangles { get; }
}
