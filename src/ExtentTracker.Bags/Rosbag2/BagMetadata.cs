using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;
using YamlDotNet.Serialization;

namespace ExtentTracker.Bags.Rosbag2;

/// <summary>rosbag2's metadata.yaml.</summary>
internal static class BagMetadata
{
    public const string FileName = "metadata.yaml";

    // Humble's version, in which policies are rmw's numbers. Later distributions read it too.
    private const int Version = 5;
    private const string FileList = "relative_file_paths";

    /// <summary>Keep last 10, reliable, volatile or transient local, with no deadline, lifespan or lease.</summary>
    public static string Qos(bool latched)
    {
        const string Infinite = "\n    sec: 9223372036\n    nsec: 854775807";
        return $"""
            - history: 1
              depth: 10
              reliability: 1
              durability: {(latched ? 1 : 2)}
              deadline:{Infinite}
              lifespan:{Infinite}
              liveliness: 1
              liveliness_lease_duration:{Infinite}
              avoid_ros_namespace_conventions: false
            """;
    }

    public static string Describe(string file, (long Start, long End) times, IReadOnlyList<(string Name, string Type, string Qos, long Count)> topics)
    {
        var start = new { nanoseconds_since_epoch = times.Start };
        var duration = new { nanoseconds = times.End - times.Start };
        var count = topics.Sum(topic => topic.Count);
        var information = new
        {
            version = Version,
            storage_identifier = "mcap",
            duration,
            starting_time = start,
            message_count = count,
            topics_with_message_count = topics.Select(topic => new
            {
                topic_metadata = new
                {
                    name = topic.Name,
                    type = topic.Type,
                    serialization_format = BagTopic.Cdr,
                    offered_qos_profiles = new YamlScalarNode(topic.Qos) { Style = ScalarStyle.DoubleQuoted },
                },
                message_count = topic.Count,
            }),
            compression_format = "",
            compression_mode = "",
            relative_file_paths = new[] { file },
            files = new[] { new { path = file, starting_time = start, duration, message_count = count } },
        };
        var serializer = new SerializerBuilder().DisableAliases().WithQuotingNecessaryStrings().WithNewLine("\n").Build();
        return serializer.Serialize(new { rosbag2_bagfile_information = information });
    }

    /// <summary>The files that it lists, as written. All else is read from the files themselves, which cannot be out of date.</summary>
    /// <exception cref="InputException">It is not such a file, or it is over a limit.</exception>
    public static List<string> ReadFileList(string path)
    {
        using var file = BagFile.OpenRegular(path);
        var bytes = new byte[Math.Min(file.Length, YamlReader.MaxBytes + 1)];
        file.ReadExactly(bytes);
        var root = YamlReader.Read(bytes, path);
        var files = root["rosbag2_bagfile_information"]?[FileList] ?? throw root.Error($"there is no list of {FileList}.");
        return [.. files.AsList(FileList).Select(entry => entry.AsText(FileList))];
    }
}
