using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Tests;

/// <summary>Makes the packets of a Velodyne that turns at 10 Hz, with random ranges that differ from beam to beam.</summary>
internal static class VelodynePackets
{
    /// <summary>From one packet to the next, in microseconds.</summary>
    public static double PeriodOf(byte model, bool isDual) => (model switch { 0x21 => 46.08, 0x28 => 55.296, _ => 110.592 }) * (isDual ? 6 : 12);

    /// <summary>By default one turn. It starts behind the sensor, and the sensor's clock passes the hour on the way.</summary>
    public static List<byte[]> Turn(byte model, bool isDual, int? packets = null)
    {
        var (random, period) = (new Random(model), PeriodOf(model, isDual));
        return [.. Enumerable.Range(0, packets ?? (int)(100_000 / period)).Select(Packet)];

        byte[] Packet(int number)
        {
            var bytes = new byte[1206];
            for (var block = 0; block < 12; block++)
            {
                var time = (number + ((isDual ? block & ~1 : block) / 12.0)) * period;
                (bytes[block * 100], bytes[(block * 100) + 1]) = (0xFF, 0xEE);
                BitConverter.TryWriteBytes(bytes.AsSpan((block * 100) + 2), (ushort)((18_000 + Math.Round(time * 0.36)) % 36_000));
                for (var at = (block * 100) + 4; at < (block + 1) * 100; at += 3)
                {
                    var isEcho = isDual && block % 2 == 1 && random.Next(3) > 0;
                    var range = isEcho ? BitConverter.ToUInt16(bytes, at - 100) : random.Next(10) == 0 ? 0 : 1000 + (at * 16) + random.Next(48);
                    BitConverter.TryWriteBytes(bytes.AsSpan(at), (ushort)range);
                }
            }

            BitConverter.TryWriteBytes(bytes.AsSpan(1200), (uint)((3_599_950_000 + Math.Round(number * period)) % 3_600_000_000));
            (bytes[1204], bytes[1205]) = (isDual ? (byte)0x39 : (byte)0x37, model);
            return bytes;
        }
    }

    public static VelodyneScanMsg Scan(long stamp, List<byte[]> packets)
    {
        var scan = new VelodyneScanMsg { Header = HeaderMsg.At(stamp, "velodyne") };
        foreach (var (i, bytes) in packets.Index())
        {
            ref var packet = ref scan.Packets.Next();
            packet.Stamp = TimeMsg.FromNanoseconds(stamp + (long)(i * 1000 * PeriodOf(bytes[^1], bytes[^2] == 0x39)));
            bytes.CopyTo(packet.Data);
        }

        return scan;
    }
}
