using System.Buffers.Binary;
using System.Net;

namespace ExtentTracker.Bags.Captures;

/// <summary>Who sent a datagram, and to which port. Sensors on one network differ in at least one of the two.</summary>
internal readonly record struct Sender(uint Address, ushort Port)
{
    public override string ToString() => $"{new IPAddress(BinaryPrimitives.ReverseEndianness(Address))}_{Port}".Replace('.', '_');
}

/// <summary>Finds the UDP datagram in a captured frame: IPv4 over Ethernet, with or without VLAN tags, or over Linux's "any" device or loopback.</summary>
internal static class Datagram
{
    // LINKTYPE numbers.
    private const int Loopback = 0, Ethernet = 1, Raw = 101, LinuxCooked = 113, RawIpv4 = 228, LinuxCooked2 = 276;

    private const int EtherTypeOffset = 12;
    private const byte Udp = 17;
    private const int IpHeaderBytes = 20, UdpHeaderBytes = 8;

    /// <summary>The payload is cut short where the frame is: by the capture's snap length, or as the first of several fragments.</summary>
    public static bool TryFind(ReadOnlySpan<byte> frame, int linkType, out Sender sender, out ReadOnlySpan<byte> payload)
    {
        sender = default;
        payload = default;
        var ip = frame[Math.Min(IpOffset(frame, linkType), frame.Length)..];
        if (ip.Length < IpHeaderBytes || ip[0] >> 4 != 4 || ip[9] != Udp || IsLaterFragment(ip))
        {
            return false;
        }

        // The length in the IP header is not used: Velodyne's sensors get it wrong in some packets.
        var udp = ip[Math.Min((ip[0] & 0xF) * sizeof(uint), ip.Length)..];
        if (udp.Length < UdpHeaderBytes)
        {
            return false;
        }

        sender = new(BinaryPrimitives.ReadUInt32BigEndian(ip[12..]), BinaryPrimitives.ReadUInt16BigEndian(udp[2..]));
        payload = udp[UdpHeaderBytes..Math.Clamp(BinaryPrimitives.ReadUInt16BigEndian(udp[4..]), UdpHeaderBytes, udp.Length)];
        return true;
    }

    private static bool IsLaterFragment(ReadOnlySpan<byte> ip) => (BinaryPrimitives.ReadUInt16BigEndian(ip[6..]) & 0x1FFF) != 0;

    // Past the end for a frame that carries no IPv4.
    private static int IpOffset(ReadOnlySpan<byte> frame, int linkType) => linkType switch
    {
        Ethernet => AfterEtherType(frame, EtherTypeOffset),
        LinuxCooked => AfterEtherType(frame, 14),
        LinuxCooked2 when frame is [0x08, 0x00, ..] => 20,
        Loopback => 4,
        Raw or RawIpv4 => 0,
        _ => frame.Length,
    };

    private static int AfterEtherType(ReadOnlySpan<byte> frame, int at)
    {
        while (at < frame.Length && frame[at..] is [0x81, 0x00, ..] or [0x88, 0xA8, ..])
        {
            // A VLAN tag.
            at += 4;
        }

        return at < frame.Length && frame[at..] is [0x08, 0x00, ..] ? at + 2 : frame.Length;
    }
}
