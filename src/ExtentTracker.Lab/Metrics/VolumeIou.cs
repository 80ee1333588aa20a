using System.Numerics;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Metrics;

/// <summary>
/// Intersection over union of two solids, counted on 64 x 64 x 64 voxels around both: good to about 0.003. A mesh must be
/// closed, and may be concave or have several parts that do not overlap.
/// </summary>
internal static class VolumeIou
{
    private const int Cells = 64;

    /// <summary>Askew to the first solid's axes, so that no flat face is rounded the same way all over.</summary>
    private static readonly Quat Skew = Quat.FromRotationVector(new Vec3(0.071, 0.053, 0.089));

    public static double Of(Mesh first, Pose firstPose, Mesh second, Pose secondPose)
    {
        var toGrid = (firstPose * new Pose(default, Skew)).Inverse;
        var (a, b) = (Place(first, toGrid * firstPose), Place(second, toGrid * secondPose));
        var grid = Grid.Around([.. a, .. b]);
        return Ratio(grid.Fill(a, first.Triangles), grid.Fill(b, second.Triangles));
    }

    /// <summary>For a solid given by a test of points in its own frame, whose origin is the centre of a box of this size around it.</summary>
    public static double Of(Func<Vec3, bool> contains, Vec3 size, Pose solidPose, Mesh mesh, Pose meshPose)
    {
        var box = new Mesh();
        box.AddBox(size);
        var skew = new Pose(default, Skew);
        var (corners, vertices) = (Place(box, skew.Inverse), Place(mesh, (solidPose * skew).Inverse * meshPose));
        var grid = Grid.Around([.. corners, .. vertices]);
        var solid = grid.Fill(corners, box.Triangles);
        for (var column = 0; column < solid.Length; column++)
        {
            for (var left = solid[column]; left != 0; left &= left - 1)
            {
                var k = BitOperations.TrailingZeroCount(left);
                solid[column] ^= contains(Skew.Rotate(grid.Centre(column / Cells, column % Cells, k))) ? 0 : 1UL << k;
            }
        }

        return Ratio(solid, grid.Fill(vertices, mesh.Triangles));
    }

    private static Vec3[] Place(Mesh mesh, Pose pose) => Array.ConvertAll(mesh.Vertices.ToArray(), pose.Apply);

    private static double Ratio(ulong[] a, ulong[] b)
    {
        var (both, either) = (0, 0);
        for (var i = 0; i < a.Length; i++)
        {
            both += BitOperations.PopCount(a[i] & b[i]);
            either += BitOperations.PopCount(a[i] | b[i]);
        }

        return either == 0 ? 0 : (double)both / either;
    }

    /// <summary>Voxels as one bit each, in a 64-bit word for each column along z.</summary>
    private readonly record struct Grid(Vec3 Low, Vec3 Step)
    {
        public static Grid Around(Vec3[] points)
        {
            var (low, high) = (points.FirstOrDefault(), points.FirstOrDefault());
            foreach (var p in points)
            {
                low = new Vec3(Math.Min(low.X, p.X), Math.Min(low.Y, p.Y), Math.Min(low.Z, p.Z));
                high = new Vec3(Math.Max(high.X, p.X), Math.Max(high.Y, p.Y), Math.Max(high.Z, p.Z));
            }

            return new Grid(low, (high - low) / Cells);
        }

        public Vec3 Centre(int i, int j, int k) => Low + new Vec3((i + 0.5) * Step.X, (j + 0.5) * Step.Y, (k + 0.5) * Step.Z);

        /// <summary>Each triangle that a column crosses flips the voxels above it between outside and inside.</summary>
        public ulong[] Fill(Vec3[] vertices, ReadOnlySpan<int> triangles)
        {
            var columns = new ulong[Cells * Cells];
            var cells = Array.ConvertAll(vertices, ToCells);
            for (var t = 0; t < triangles.Length; t += 3)
            {
                var (a, b, c) = (cells[triangles[t]], cells[triangles[t + 1]], cells[triangles[t + 2]]);
                var (lastI, lastJ) = (Last(a.X, b.X, c.X), Last(a.Y, b.Y, c.Y));
                for (var i = First(a.X, b.X, c.X); i <= lastI; i++)
                {
                    for (var j = First(a.Y, b.Y, c.Y); j <= lastJ; j++)
                    {
                        var (pa, pb, pc) = (a.Xy - new Vec2(i, j), b.Xy - new Vec2(i, j), c.Xy - new Vec2(i, j));
                        var (wa, wb, wc) = (pb.Cross(pc), pc.Cross(pa), pa.Cross(pb));
                        if ((wa > 0 && wb > 0 && wc > 0) || (wa < 0 && wb < 0 && wc < 0))
                        {
                            var above = Math.Max((int)Math.Ceiling((wa * a.Z + wb * b.Z + wc * c.Z) / (wa + wb + wc)), 0);
                            columns[i * Cells + j] ^= above < Cells ? ulong.MaxValue << above : 0;
                        }
                    }
                }
            }

            return columns;
        }

        private static int First(double a, double b, double c) => Math.Max((int)Math.Ceiling(Math.Min(a, Math.Min(b, c))), 0);

        private static int Last(double a, double b, double c) => Math.Min((int)Math.Floor(Math.Max(a, Math.Max(b, c))), Cells - 1);

        private Vec3 ToCells(Vec3 p) => new((p.X - Low.X) / Step.X - 0.5, (p.Y - Low.Y) / Step.Y - 0.5, (p.Z - Low.Z) / Step.Z - 0.5);
    }
}
