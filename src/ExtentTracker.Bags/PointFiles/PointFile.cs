using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>A PCD, PLY or .bin file, read as a bag file with one cloud. Takes over the stream.</summary>
internal sealed class PointFile(FileIndex index, Stream stream, long stamp, PointFileDecoder decoder) : BagFile(index)
{
    public const string Topic = "/points";
    public const string Frame = "lidar";

    private static readonly string[] Extensions = [".pcd", ".ply", ".bin"];

    private string _format = "";

    public override string Format => _format;

    /// <summary>Hidden files do not count: macOS leaves one beside each file that it copies to a memory stick.</summary>
    public static bool IsNamedSo(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && !Path.GetFileName(path).StartsWith('.');

    public static bool StartsSo(ReadOnlySpan<byte> start) => PcdHeader.StartsSo(start) || PlyHeader.StartsSo(start);

    public override void Survey()
    {
        try
        {
            _format = decoder.ReadLayout(Index.Path, stream).Format;
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            throw new InputException($"{Index.Path} cannot be read as a scan: {damage.Message}. Copy or export it again.", damage);
        }

        var topic = Index.Channels[0] = Index.Topics.Find(Topic, PointCloud2Msg.TypeName, BagTopic.Cdr);
        Index.Blocks.Add(new Block(0, stream.Length, IsChunk: false).Including(topic, stamp));
        topic.Count++;
        NuScenesMounting.AddTo(Index, stamp);
    }

    public override void Load(Block block, MessageBlock into)
    {
        if (NuScenesMounting.TryLoad(Index, block, into))
        {
            return;
        }

        try
        {
            var layout = decoder.ReadLayout(Index.Path, stream);
            into.Append(Index.Channels[0], stamp, decoder.Decode(stream, layout, HeaderMsg.At(stamp, Frame)));
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            Index.Losses.Add($"its scan is lost: {damage.Message}");
        }
    }

    public override void Dispose() => stream.Dispose();
}
