using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Reports;

/// <summary>Packs numbers for the page, where unpack.js reads them: zigzag varints, with lengths in cm and each point as a step from the one before.</summary>
internal sealed class Packer
{
    private const double PerUnit = 100, PerRadian = 500;

    /// <summary>Beyond any scene, and exact in JavaScript's numbers.</summary>
    private const double Largest = 1e12;

    private readonly List<byte> _bytes = [];

    public Packer Whole(long value)
    {
        var rest = (ulong)((value << 1) ^ (value >> 63));
        for (; rest >= 0x80; rest >>= 7)
        {
            _bytes.Add((byte)(rest | 0x80));
        }

        _bytes.Add((byte)rest);
        return this;
    }

    /// <summary>In m or m/s.</summary>
    public Packer Measure(double value) => Whole(Steps(value * PerUnit));

    public Packer Angle(double value) => Whole(Steps(Angles.Wrap(value) * PerRadian));

    public Packer Vector(Vec2 value) => Measure(value.X).Measure(value.Y);

    public Packer Vector(Vec3 value) => Vector(value.Xy).Measure(value.Z);

    public Packer Points(IReadOnlyCollection<Vec3> points) => Chain(points.Count, points, hasHeight: true);

    public Packer Points(IReadOnlyCollection<Vec2> points) => Chain(points.Count, points.Select(point => point.WithZ(0)), hasHeight: false);

    public Packer List<T>(IReadOnlyCollection<T> items, Action<T> pack)
    {
        Whole(items.Count);
        foreach (var item in items)
        {
            pack(item);
        }

        return this;
    }

    public byte[] ToArray() => [.. _bytes];

    private static long Steps(double value) => double.IsNaN(value) ? 0 : (long)Math.Round(Math.Clamp(value, -Largest, Largest));

    private Packer Chain(int count, IEnumerable<Vec3> points, bool hasHeight)
    {
        Whole(count);
        (long X, long Y, long Z) last = default;
        foreach (var point in points)
        {
            (long X, long Y, long Z) next = (Steps(point.X * PerUnit), Steps(point.Y * PerUnit), Steps(point.Z * PerUnit));
            Whole(next.X - last.X).Whole(next.Y - last.Y);
            if (hasHeight)
            {
                Whole(next.Z - last.Z);
            }

            last = next;
        }

        return this;
    }
}
