using System.Buffers.Binary;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Clouds;

/// <summary>A Velodyne data packet: 12 blocks, each a mark, an azimuth and 32 returns; then the sensor's clock, its return mode and its model.</summary>
internal readonly ref struct VelodynePacket(ReadOnlySpan<byte> bytes)
{
    public const int Blocks = 12, Channels = 32;

    /// <summary>Azimuths are in hundredths of a degree, clockwise from ahead.</summary>
    public const int Turn = 36_000;

    private const int BlockBytes = 100, BlockHeadBytes = 4, ReturnBytes = 3;
    private const int ClockOffset = Blocks * BlockBytes;
    private const byte DualReturn = 0x39;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public uint MicrosecondsPastHour => BinaryPrimitives.ReadUInt32LittleEndian(_bytes[ClockOffset..]);

    /// <summary>Whether the blocks come in pairs, with two returns of the same firing.</summary>
    public bool IsDual => _bytes[^2] == DualReturn;

    public byte ProductId => _bytes[^1];

    /// <summary>False for a damaged packet, and for the sensors with 64 or 128 lasers, which mark their further banks otherwise.</summary>
    public bool HasOneBank
    {
        get
        {
            for (var block = 0; block < Blocks; block++)
            {
                if (_bytes[(block * BlockBytes)..] is not [0xFF, 0xEE, ..] || AzimuthOf(block) > Turn)
                {
                    return false;
                }
            }

            return true;
        }
    }

    public static bool IsOne(ReadOnlySpan<byte> payload) => payload is [0xFF, 0xEE, ..] && payload.Length == VelodyneBytes.Length;

    public int AzimuthOf(int block) => BinaryPrimitives.ReadUInt16LittleEndian(_bytes[((block * BlockBytes) + 2)..]);

    /// <summary>In the model's unit; zero for no return.</summary>
    public int RangeOf(int block, int channel) =>
        BinaryPrimitives.ReadUInt16LittleEndian(_bytes[((block * BlockBytes) + BlockHeadBytes + (channel * ReturnBytes))..]);
}
