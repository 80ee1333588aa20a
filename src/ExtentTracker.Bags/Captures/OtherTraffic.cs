using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Bags.Captures;

/// <summary>Tells from a capture's other datagrams what sent them, for when there is nothing to read.</summary>
internal sealed class OtherTraffic
{
    private const int VelodynePort = 2368;

    private static readonly string Hesai = Looks(PacketMaker.Hesai), RoboSense = Looks(PacketMaker.RoboSense), Ouster = Looks(PacketMaker.Ouster), Livox = Looks(PacketMaker.Livox);

    private readonly Dictionary<string, long> _bytesByAdvice = [];

    public string Advice => _bytesByAdvice.Count > 0
        ? _bytesByAdvice.MaxBy(entry => entry.Value).Key
        : "Play it to the sensor's own driver, and record the PointCloud2 topic.";

    public void Add(Sender sender, ReadOnlySpan<byte> payload)
    {
        // By a packet's first bytes, or the maker's default port.
        var advice = payload switch
        {
            [0xFF, 0xEE, ..] when sender.Port == VelodynePort => "Its packets start as Velodyne's do, but are not 1,206 bytes long. Capture again with 'tcpdump -s 0'.",
            [0xEE, 0xFF, ..] => Hesai,
            [0x55, 0xAA, ..] => RoboSense,
            _ => sender.Port switch
            {
                7502 => Ouster,
                6699 => RoboSense,
                >= 56300 and <= 56301 => Livox,
                _ => null,
            },
        };
        if (advice is not null)
        {
            _bytesByAdvice[advice] = _bytesByAdvice.GetValueOrDefault(advice) + payload.Length;
        }
    }

    private static string Looks(PacketMaker maker) => $"Its packets look like {maker.Name}'s. Turn them into PointCloud2 with {maker.Tool}, and record that.";
}
