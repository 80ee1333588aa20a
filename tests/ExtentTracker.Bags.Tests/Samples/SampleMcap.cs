using System.IO.Hashing;
using ExtentTracker.Bags.Mcap;

namespace ExtentTracker.Bags.Tests.Samples;

/// <summary>The kinds of MCAP file that our own writer does not make.</summary>
internal static class SampleMcap
{
    /// <summary>With no compression named, there are no chunks either.</summary>
    public static byte[] Unindexed(IReadOnlyList<Sample> samples, string? compression)
    {
        var topics = samples.Select(sample => sample.Topic).Distinct().ToList();
        var file = Start(topics);
        foreach (var group in samples.Chunk(Sample.PerChunk))
        {
            var records = compression is null ? file : new RecordBuffer();
            foreach (var sample in group)
            {
                records.Begin(Opcode.Message).UInt16(topics.IndexOf(sample.Topic)).UInt32(0).UInt64(sample.Time).UInt64(sample.Time).Bytes(sample.Data).End();
            }

            if (compression is not null)
            {
                AddChunk(file, compression, Sample.Compress(compression, records.Written), records.Length, Crc32.HashToUInt32(records.Written));
            }
        }

        return Finish(file);
    }

    public static RecordBuffer Start(IReadOnlyList<string> topics)
    {
        var file = new RecordBuffer().Bytes(McapFormat.Magic);
        file.Begin(Opcode.Header).Text("ros2").Text("").End();
        file.Begin(Opcode.Schema).UInt16(1).Text(Sample.Type).Text("ros2msg").Text("string data").End();
        for (var i = 0; i < topics.Count; i++)
        {
            file.Begin(Opcode.Channel).UInt16(i).UInt16(1).Text(topics[i]).Text("cdr").UInt32(0).End();
        }

        return file;
    }

    public static void AddChunk(RecordBuffer file, string compression, byte[] stored, long claimedSize, uint checksum = 0) =>
        file.Begin(Opcode.Chunk).UInt64(0).UInt64(0).UInt64(claimedSize).UInt32(checksum).Text(compression).UInt64(stored.Length).Bytes(stored).End();

    public static byte[] Finish(RecordBuffer file)
    {
        file.Begin(Opcode.DataEnd).UInt32(0).End();
        file.Begin(Opcode.Footer).UInt64(0).UInt64(0).UInt32(0).End();
        return file.Bytes(McapFormat.Magic).Written.ToArray();
    }
}
