using System.Text;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Gathering;

/// <summary>Binary PLY, which MeshLab, Blender and CloudCompare open.</summary>
internal static class Ply
{
    /// <summary>A mesh, or without triangles a cloud.</summary>
    public static byte[] Of(Vec3[] vertices, int[] triangles)
    {
        var faces = triangles.Length == 0 ? "" : $"element face {triangles.Length / 3}\nproperty list uchar int vertex_indices\n";
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Encoding.ASCII.GetBytes(
            "ply\nformat binary_little_endian 1.0\ncomment Extent Tracker: metres from the centre of the box, x along its length, z up\n"
            + $"element vertex {vertices.Length}\nproperty float x\nproperty float y\nproperty float z\n{faces}end_header\n"));
        foreach (var (x, y, z) in vertices)
        {
            writer.Write((float)x);
            writer.Write((float)y);
            writer.Write((float)z);
        }

        foreach (var corners in triangles.Chunk(3))
        {
            writer.Write((byte)corners.Length);
            Array.ForEach(corners, writer.Write);
        }

        return bytes.ToArray();
    }
}
