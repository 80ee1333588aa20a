namespace ExtentTracker.Bags.Tests.Samples;

/// <summary>A UDP datagram from 192.168.1.<paramref name="Host"/>, captured at a time in microseconds.</summary>
internal sealed record Sent(byte[] Payload, long Time, byte Host = 201, int Port = 2368);

/// <summary>Writes packet captures. A form is the container, "le" or "be", and the link layer, joined by dashes.</summary>
internal sealed class SampleCapture(string form)
{
    public static readonly string[] Forms =
        ["pcap-le-ethernet", "pcap-be-vlan", "nanopcap-le-cooked", "nanopcap-be-raw", "pcapng-le-ethernet", "pcapng-be-cooked2", "nanopcapng-le-loopback"];

    private readonly string[] _parts = form.Split('-');

    private bool IsNano => _parts[0].StartsWith("nano", StringComparison.Ordinal);

    private (int Type, byte[] Header) Link => _parts[2] switch
    {
        "ethernet" => (1, [.. new byte[12], 8, 0]),
        "vlan" => (1, [.. new byte[12], 0x81, 0, 0, 5, 8, 0]),
        "cooked" => (113, [.. new byte[14], 8, 0]),
        "cooked2" => (276, [8, 0, .. new byte[18]]),
        "loopback" => (0, [2, 0, 0, 0]),
        _ => (101, []),
    };

    public byte[] Record(IEnumerable<Sent> datagrams) => _parts[0].EndsWith("ng", StringComparison.Ordinal) ? Pcapng(datagrams) : Pcap(datagrams);

    private byte[] Pcap(IEnumerable<Sent> datagrams) =>
    [
        .. Words(IsNano ? 0xA1B23C4D : 0xA1B2C3D4), .. Halves(2, 4), .. Words(0, 0, 65_535, Link.Type),
        .. from sent in datagrams
           let frame = Frame(sent)
           from part in (byte[])[.. Words(sent.Time / 1_000_000, sent.Time % 1_000_000 * (IsNano ? 1000 : 1), frame.Length, frame.Length), .. frame]
           select part,
    ];

    // The frames are on the second interface, which has a name before its unit of time.
    private byte[] Pcapng(IEnumerable<Sent> datagrams) =>
    [
        .. Block(0x0A0D0D0A, [.. Words(0x1A2B3C4D), .. Halves(1, 0), .. Words(-1, -1)]),
        .. Block(1, [.. Halves(147, 0), .. Words(0)]),
        .. Block(1, [.. Halves(Link.Type, 0), .. Words(0), .. Halves(2, 3), .. "en0\0"u8, .. IsNano ? [.. Halves(9, 1), 9, 0, 0, 0] : Array.Empty<byte>(), .. Words(0)]),
        .. from sent in datagrams
           let frame = Frame(sent)
           let ticks = sent.Time * (IsNano ? 1000 : 1)
           from part in Block(6, [.. Words(1, ticks >> 32, ticks, frame.Length, frame.Length), .. frame])
           select part,
        .. Block(5, Words(1, 0, 0)),
    ];

    // Four bytes of checksum follow the datagram.
    private byte[] Frame(Sent sent)
    {
        var length = sent.Payload.Length + 8;
        return
        [
            .. Link.Header,
            0x45, 0, (byte)((length + 20) >> 8), (byte)(length + 20), 0, 0, 0x40, 0, 64, 17, 0, 0, 192, 168, 1, sent.Host, 255, 255, 255, 255,
            9, 64, (byte)(sent.Port >> 8), (byte)sent.Port, (byte)(length >> 8), (byte)length, 0, 0,
            .. sent.Payload, 1, 2, 3, 4,
        ];
    }

    private byte[] Block(long type, byte[] body)
    {
        var padding = -body.Length & 3;
        return [.. Words(type, body.Length + padding + 12), .. body, .. new byte[padding], .. Words(body.Length + padding + 12)];
    }

    private byte[] Words(params long[] values) => [.. values.SelectMany(value => Ordered(BitConverter.GetBytes((uint)value)))];

    private byte[] Halves(params int[] values) => [.. values.SelectMany(value => Ordered(BitConverter.GetBytes((ushort)value)))];

    private byte[] Ordered(byte[] bytes) => _parts[1] == "be" ? [.. bytes.Reverse()] : bytes;
}
