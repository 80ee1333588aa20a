using System.Text;

namespace ExtentTracker.Bags.Tests.Samples;

internal static class SampleRos1
{
    /// <summary>A bag that is not closed has no index, and zero sizes in its last chunk.</summary>
    public static byte[] Record(IReadOnlyList<Sample> samples, string compression, bool isClosed)
    {
        var topics = samples.Select(sample => sample.Topic).Distinct().ToList();
        var connections = topics.SelectMany((topic, id) => Record(7, Fields(("type", Text("std_msgs/String"))), ("conn", U32(id)), ("topic", Text(topic)))).ToArray();
        var groups = samples.Chunk(Sample.PerChunk).ToList();
        var start = Head(0).Length;
        List<byte> body = [];
        List<byte> infos = [];
        foreach (var group in groups)
        {
            byte[] records = [.. body.Count == 0 ? connections : [], .. group.SelectMany(sample => Record(2, sample.Data, ("conn", U32(topics.IndexOf(sample.Topic))), ("time", Time(sample.Time))))];
            byte[] counts = [.. group.CountBy(sample => topics.IndexOf(sample.Topic)).SelectMany(count => U32(count.Key).Concat(U32(count.Value)))];
            infos.AddRange(Record(6, counts, ("chunk_pos", U64(start + body.Count)), ("start_time", Time(group.Min(sample => sample.Time))), ("end_time", Time(group.Max(sample => sample.Time)))));
            var stored = Sample.Compress(compression, records);
            body.AddRange(isClosed || group != groups[^1]
                ? Record(5, stored, ("compression", Text(compression)), ("size", U32(records.Length)))
                : [.. Record(5, [], ("compression", Text(compression)), ("size", U32(0))), .. stored]);
        }

        return isClosed ? [.. Head(start + body.Count), .. body, .. connections, .. infos] : [.. Head(0), .. body];

        byte[] Head(long index) => [.. "#ROSBAG V2.0\n"u8, .. Record(3, [], ("index_pos", U64(index)), ("conn_count", U32(topics.Count)), ("chunk_count", U32(groups.Count)))];
    }

    private static byte[] Record(byte op, byte[] data, params (string Name, byte[] Value)[] fields) => [.. Sized(Fields([("op", [op]), .. fields])), .. Sized(data)];

    private static byte[] Fields(params (string Name, byte[] Value)[] fields) => [.. fields.SelectMany(field => Sized([.. Text(field.Name + "="), .. field.Value]))];

    private static byte[] Sized(byte[] bytes) => [.. U32(bytes.Length), .. bytes];

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] U32(long value) => BitConverter.GetBytes((uint)value);

    private static byte[] U64(long value) => BitConverter.GetBytes(value);

    private static byte[] Time(long nanoseconds) => [.. U32(nanoseconds / 1_000_000_000), .. U32(nanoseconds % 1_000_000_000)];
}
