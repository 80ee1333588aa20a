using System.Globalization;

namespace ExtentTracker.Ros.Tests;

/// <summary>Mutates messages as faulty links and drivers do.</summary>
internal static class Damage
{
    private static readonly uint[] Edges = [0, 1, 2, 7, 8, 255, 65_536, 0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFFF, 0x7FC0_0000, 0x7F80_0000];

    /// <summary>Set EXTENT_TRACKER_MUTATIONS for a longer run.</summary>
    public static int Rounds { get; } = int.Parse(Environment.GetEnvironmentVariable("EXTENT_TRACKER_MUTATIONS") ?? "5000", CultureInfo.InvariantCulture);

    /// <summary>Half of the changes fall on the first 200 bytes, where a message's structure is.</summary>
    public static byte[] To(byte[] original, Random random)
    {
        var bytes = original.ToArray();
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 4; changes--)
        {
            var at = random.Next(Math.Min(bytes.Length - 4, random.Next(2) == 0 ? 200 : int.MaxValue));
            switch (random.Next(10))
            {
                case 0:
                    bytes = bytes[..random.Next(bytes.Length)];
                    break;
                case 1:
                    bytes = [.. bytes[..at], .. bytes[(at + 1)..]];
                    break;
                case < 5:
                    BitConverter.TryWriteBytes(bytes.AsSpan(at & ~3), Edges[random.Next(Edges.Length)]);
                    break;
                case < 8:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                default:
                    bytes[at] = (byte)random.Next(256);
                    break;
            }
        }

        return bytes;
    }
}
