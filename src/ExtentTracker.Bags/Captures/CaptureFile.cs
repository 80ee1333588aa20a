using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Bags.Captures;

/// <summary>A pcap or pcapng capture, read as the bag that Velodyne's driver would have recorded: a VelodyneScan for each turn of each sensor. Takes over the stream.</summary>
internal sealed class CaptureFile(FileIndex index, Stream stream) : BagFile(index)
{
    public const int MostSensors = 16;

    private static readonly string[] Extensions = [".pcap", ".pcapng"];

    private readonly CaptureReader _reader = new(stream);
    private readonly MessageWriter _writer = new();
    private VelodyneScanMsg _scan;

    public override string Format => _reader.Section.IsPcapng ? "pcapng" : "pcap";

    /// <summary>By the offset of their blocks.</summary>
    private Dictionary<long, Sweep> Sweeps => (Dictionary<long, Sweep>)(Index.Details ??= new Dictionary<long, Sweep>());

    public static bool IsNamedSo(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && !Path.GetFileName(path).StartsWith('.');

    public static bool StartsSo(ReadOnlySpan<byte> start) => CaptureReader.IsPcap(start) || CaptureReader.IsPcapng(start);

    public override void Survey()
    {
        var (sensors, others) = (new Dictionary<Sender, Sensor>(), new OtherTraffic());
        try
        {
            while (_reader.TryRead(out var frame, out var linkType, out var time))
            {
                Index.Cancel.ThrowIfCancellationRequested();
                if (!Datagram.TryFind(frame, linkType, out var sender, out var payload))
                {
                    continue;
                }

                if (!VelodynePacket.IsOne(payload))
                {
                    others.Add(sender, payload);
                }
                else if (SensorOf(sender, sensors) is { } sensor)
                {
                    Add(sensor, new VelodynePacket(payload), time);
                }
            }
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            Index.Losses.Add($"all after byte {_reader.Position} is lost: {damage.Message}");
        }

        if (sensors.Count == 0)
        {
            throw new InputException($"{Index.Path} has no Velodyne packets, the only kind that is read from a capture. {others.Advice}");
        }
    }

    public override void Load(Block block, MessageBlock into)
    {
        var sweep = Sweeps[block.Offset];
        try
        {
            ReadPackets(block, sweep);
            _scan.Header = HeaderMsg.At(block.Start, sweep.Sensor.Frame);
            into.Append(sweep.Sensor.Topic, block.Start, _writer.Write(ref _scan).Span);
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            Index.Losses.Add($"the scan at {LossReport.Seconds(block.Start)} is lost: {damage.Message}");
        }
    }

    public override void Dispose() => stream.Dispose();

    private Sensor? SensorOf(Sender sender, Dictionary<Sender, Sensor> sensors)
    {
        if (sensors.TryGetValue(sender, out var known))
        {
            return known;
        }

        if (sensors.Count == MostSensors)
        {
            Index.Losses.Add($"the packets of more than the limit of {MostSensors} sensors are lost");
            return null;
        }

        var topic = Index.Topics.Find($"/velodyne_{sender}/packets", VelodyneScanMsg.TypeName, BagTopic.Cdr);
        Index.Channels[sensors.Count] = topic;
        return sensors[sender] = new Sensor(sender, topic, $"velodyne_{sender}");
    }

    // A sweep's block reaches from its first packet to its last, over those of other sensors, and ends with its section.
    private void Add(Sensor sensor, VelodynePacket packet, long captured)
    {
        if (sensor.Cutter.Add(packet, captured) || !ReferenceEquals(Sweeps[Index.Blocks[sensor.Block].Offset].Section, _reader.Section))
        {
            sensor.Block = Index.Blocks.Count;
            sensor.Topic.Count++;
            Index.Blocks.Add(new Block(_reader.RecordStart, 0, IsChunk: false).Including(sensor.Topic, sensor.Cutter.Time));
            Sweeps[_reader.RecordStart] = new Sweep(sensor, _reader.Section);
        }

        var block = Index.Blocks[sensor.Block];
        Index.Blocks[sensor.Block] = block with { Length = _reader.Position - block.Offset };
    }

    private void ReadPackets(Block block, Sweep sweep)
    {
        var clock = new SweepCutter();
        long? first = null;
        _scan.Packets.Clear();
        _reader.Seek(block.Offset, sweep.Section);
        while (_reader.Position < block.Offset + block.Length && _reader.TryRead(out var frame, out var linkType, out var time))
        {
            if (Datagram.TryFind(frame, linkType, out var sender, out var payload) && sender == sweep.Sensor.Sender && VelodynePacket.IsOne(payload))
            {
                clock.Add(new VelodynePacket(payload), time);
                first ??= clock.Time;
                ref var packet = ref _scan.Packets.Next();
                packet.Stamp = TimeMsg.FromNanoseconds(block.Start + clock.Time - first.Value);
                payload.CopyTo(packet.Data);
            }
        }
    }

    private sealed record Sweep(Sensor Sensor, CaptureSection Section);

    private sealed record Sensor(Sender Sender, BagTopic Topic, string Frame)
    {
        public SweepCutter Cutter { get; } = new();

        /// <summary>The place of its latest sweep among the blocks.</summary>
        public int Block { get; set; }
    }
}
