using System.Numerics;
using System.Text;

namespace ExtentTracker.Bags.Tests.Samples;

/// <summary>Writes point files. A form is a kind of file, with its extension last.</summary>
internal static class SamplePoints
{
    public static readonly string[] Forms = ["ascii.pcd", "binary.pcd", "binary_compressed.pcd", "ascii.ply", "binary_little_endian.ply", "binary_big_endian.ply", "kitti.bin", "nuscenes.bin"];

    public static Vector3[] Cloud(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle()) * 60 - new Vector3(30))];
    }

    public static byte[] Record(string form, Vector3[] points) => form.Split('.') switch
    {
        [var data, "pcd"] => Pcd(data, points),
        [var format, "ply"] => Ply(format, points),
        [var set, _] => [.. points.SelectMany((p, i) => set == "kitti" ? [p.X, p.Y, p.Z, 0.25f] : new[] { p.X, p.Y, p.Z, 17, i % 32 }).SelectMany(BitConverter.GetBytes)],
        _ => throw new ArgumentException(form),
    };

    // A ring, x as a double, y, a normal of three values, and z.
    private static byte[] Pcd(string data, Vector3[] points)
    {
        var header = $"# .PCD v0.7\nVERSION 0.7\nFIELDS ring x y normal z\nSIZE 2 8 4 1 4\nTYPE U F F I F\nCOUNT 1 1 1 3 1\nWIDTH {points.Length}\nHEIGHT 1\nPOINTS {points.Length}\nDATA {data}\n";
        Func<Vector3, byte[]>[] fields = [_ => [7, 0], p => BitConverter.GetBytes((double)p.X), p => BitConverter.GetBytes(p.Y), _ => [1, 255, 0], p => BitConverter.GetBytes(p.Z)];
        byte[] columns = [.. fields.SelectMany(field => points.SelectMany(field))];
        var packed = Lzf(columns);
        byte[] body = data switch
        {
            "ascii" => Encoding.ASCII.GetBytes(string.Concat(points.Select(p => $"7 {(double)p.X} {p.Y}\t1 -1 0 {p.Z}\n"))),
            "binary" => [.. points.SelectMany(p => fields.SelectMany(field => field(p)))],
            _ => [.. BitConverter.GetBytes(packed.Length), .. BitConverter.GetBytes(columns.Length), .. packed],
        };
        return [.. Encoding.ASCII.GetBytes(header), .. body];
    }

    // A camera before the vertices, and faces after them.
    private static byte[] Ply(string format, Vector3[] points)
    {
        var header = $"ply\r\nformat {format} 1.0\r\ncomment made up\r\nelement camera 1\r\nproperty short k\r\nelement vertex {points.Length}\r\nproperty float x\r\n"
            + "property float32 y\r\nproperty uchar red\r\nproperty double z\r\nelement face 0\r\nproperty list uchar int vertex_indices\r\nend_header\r\n";
        byte[] body = format == "ascii"
            ? Encoding.ASCII.GetBytes("5\r\n" + string.Concat(points.Select(p => $"{p.X} {p.Y} 255 {(double)p.Z} \r\n")))
            : [5, 0, .. points.SelectMany(p => new[] { BitConverter.GetBytes(p.X), BitConverter.GetBytes(p.Y), [255], BitConverter.GetBytes((double)p.Z) }).SelectMany(Ordered)];
        return [.. Encoding.ASCII.GetBytes(header), .. body];

        IEnumerable<byte> Ordered(byte[] bytes) => format == "binary_big_endian" ? bytes.Reverse() : bytes;
    }

    // Finds only what repeats after six bytes, as the constant columns do.
    private static byte[] Lzf(byte[] data)
    {
        const int Distance = 6;
        var packed = new List<byte>();
        for (var at = 0; at < data.Length;)
        {
            var repeat = at < Distance ? 0 : Math.Min(data.AsSpan(at).CommonPrefixLength(data.AsSpan(at - Distance)), 264);
            var literal = data[at..Math.Min(at + 5, data.Length)];
            packed.AddRange(repeat < 3 ? [(byte)(literal.Length - 1), .. literal] : repeat < 9 ? [(byte)((repeat - 2) << 5), Distance - 1] : new byte[] { 0xE0, (byte)(repeat - 9), Distance - 1 });
            at += repeat < 3 ? literal.Length : repeat;
        }

        return [.. packed];
    }
}
