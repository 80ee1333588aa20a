using System.Buffers.Binary;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Captures;

/// <summary>A network interface that frames were captured on.</summary>
/// <param name="LinkType">Its LINKTYPE number, which says what a frame starts with.</param>
/// <param name="TicksPerSecond">The unit of its times.</param>
internal readonly record struct CaptureLink(int LinkType, double TicksPerSecond);

/// <summary>What holds for a stretch of a capture: all of a pcap file, or one section of a pcapng file.</summary>
internal sealed record CaptureSection(bool IsPcapng, bool IsBigEndian)
{
    public List<CaptureLink> Links { get; } = [];
}

/// <summary>Steps through the frames of a pcap or pcapng file. Damage throws <see cref="InvalidDataException"/>.</summary>
internal sealed class CaptureReader(Stream stream)
{
    /// <summary>libpcap's own limit on a frame is a quarter of this. Larger pcapng blocks hold no frame, and are passed over.</summary>
    public const int MostRecordBytes = BagLimits.MiB;

    public const int MostLinks = 1024;

    private const uint Microseconds = 0xA1B2C3D4, Nanoseconds = 0xA1B23C4D;
    private const int FileHeaderBytes = 24, FrameHeaderBytes = 16;

    // pcapng's block types, the mark of its byte order, and the option that gives an interface's unit of time.
    private const uint InterfaceBlock = 1, SimplePacketBlock = 3, PacketBlock = 6;
    private const uint ByteOrderMark = 0x1A2B3C4D;
    private const int ResolutionOption = 9;

    /// <summary>A block's type and length, and the length once more at its end.</summary>
    private const int BlockOverhead = 12;

    private readonly long _length = stream.Length;
    private byte[] _buffer = [];

    // Interfaces are noted only when they are first met.
    private bool _isFirstReading = true;

    /// <summary>Where the next record starts.</summary>
    public long Position { get; private set; }

    /// <summary>Where the latest record starts.</summary>
    public long RecordStart { get; private set; }

    /// <summary>That of the latest record.</summary>
    public CaptureSection Section { get; private set; } = new(IsPcapng: false, IsBigEndian: false);

    public static bool IsPcapng(ReadOnlySpan<byte> start) => start is [0x0A, 0x0D, 0x0D, 0x0A, ..];

    public static bool IsPcap(ReadOnlySpan<byte> start) => start.Length >= sizeof(uint)
        && (BinaryPrimitives.ReadUInt32LittleEndian(start) is Microseconds or Nanoseconds || BinaryPrimitives.ReadUInt32BigEndian(start) is Microseconds or Nanoseconds);

    /// <summary>Goes back to a record that was read before.</summary>
    public void Seek(long position, CaptureSection section) => (Position, Section, _isFirstReading) = (position, section, false);

    /// <summary>Reads the next frame, which holds until the next call, and its time in ns. False at the end of the file.</summary>
    public bool TryRead(out ReadOnlySpan<byte> frame, out int linkType, out long time)
    {
        if (Position == 0)
        {
            ReadFileHeader();
        }

        while (Position < _length)
        {
            RecordStart = Position;
            if (Section.IsPcapng ? TryReadBlock(out frame, out var link, out var ticks) : ReadRecord(out frame, out link, out ticks))
            {
                linkType = link.LinkType;
                time = (long)Math.Min(decimal.CreateSaturating(ticks) * decimal.CreateSaturating(1e9 / link.TicksPerSecond), int.MaxValue * 1_000_000_000m);
                return true;
            }
        }

        frame = default;
        (linkType, time) = (0, 0);
        return false;
    }

    private void ReadFileHeader()
    {
        var header = Peek(FileHeaderBytes);
        Section = new(IsPcapng(header), IsBigEndian: header[0] == Microseconds >> 24);
        if (!Section.IsPcapng)
        {
            // The upper half of the link type's word says whether frames end in a checksum.
            Section.Links.Add(new((ushort)UInt32(header, 20), UInt32(header, 0) == Nanoseconds ? 1e9 : 1e6));
            Position = FileHeaderBytes;
        }
    }

    private bool ReadRecord(out ReadOnlySpan<byte> frame, out CaptureLink link, out ulong ticks)
    {
        var header = Peek(FrameHeaderBytes);
        link = Section.Links[0];
        ticks = (UInt32(header, 0) * (ulong)link.TicksPerSecond) + UInt32(header, 4);
        var length = UInt32(header, 8);
        frame = length <= MostRecordBytes ? Peek(FrameHeaderBytes + (int)length)[FrameHeaderBytes..] : throw BagLimits.Exceeded("a frame's size", MostRecordBytes);
        Position += FrameHeaderBytes + length;
        return true;
    }

    // Returns whether the block holds a frame.
    private bool TryReadBlock(out ReadOnlySpan<byte> frame, out CaptureLink link, out ulong ticks)
    {
        var head = Peek(BlockOverhead);
        if (IsPcapng(head))
        {
            Section = new(IsPcapng: true, IsBigEndian: BinaryPrimitives.ReadUInt32BigEndian(head[8..]) == ByteOrderMark);
        }

        var (type, length) = (UInt32(head, 0), UInt32(head, 4));
        if (length < BlockOverhead || length % sizeof(uint) != 0 || length > _length - Position)
        {
            throw new InvalidDataException("a block is cut off, or its length is wrong");
        }

        var body = type is InterfaceBlock or SimplePacketBlock or PacketBlock && length <= MostRecordBytes ? Peek((int)length)[8..^4] : [];
        Position += length;
        frame = default;
        (link, ticks) = (default, 0);
        switch (type)
        {
            case InterfaceBlock when _isFirstReading:
                AddLink(body);
                return false;
            case SimplePacketBlock when body.Length >= 4 && Section.Links.Count > 0:
                frame = body[4..];
                link = Section.Links[0];
                return true;
            case PacketBlock when body.Length >= 20 && UInt32(body, 0) < Section.Links.Count:
                frame = body.Slice(20, (int)Math.Min(UInt32(body, 12), body.Length - 20));
                (link, ticks) = (Section.Links[(int)UInt32(body, 0)], ((ulong)UInt32(body, 4) << 32) | UInt32(body, 8));
                return true;
            default:
                return false;
        }
    }

    private void AddLink(ReadOnlySpan<byte> body)
    {
        if (body.Length < 8 || Section.Links.Count == MostLinks)
        {
            throw new InvalidDataException($"an interface's block is damaged, or there are more than the limit of {MostLinks}");
        }

        // Each option is a code, a length, and a value padded to four bytes.
        var ticksPerSecond = 1e6;
        for (var at = 8; at + 4 < body.Length; at += 4 + ((UInt16(body, at + 2) + 3) & ~3))
        {
            if (UInt16(body, at) == ResolutionOption)
            {
                ticksPerSecond = Math.Pow(body[at + 4] < 0x80 ? 10 : 2, body[at + 4] & 0x7F);
            }
        }

        Section.Links.Add(new(UInt16(body, 0), ticksPerSecond));
    }

    private ReadOnlySpan<byte> Peek(int length)
    {
        if (length > _length - Position)
        {
            throw new InvalidDataException("a record is cut off");
        }

        Buffers.Grow(ref _buffer, length);
        stream.Position = Position;
        stream.ReadExactly(_buffer, 0, length);
        return _buffer.AsSpan(0, length);
    }

    private uint UInt32(ReadOnlySpan<byte> bytes, int at) =>
        Section.IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private ushort UInt16(ReadOnlySpan<byte> bytes, int at) =>
        Section.IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);
}
