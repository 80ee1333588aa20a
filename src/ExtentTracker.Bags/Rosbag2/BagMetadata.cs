using YamlDotNet.Core;
using YamlDotNet.Core.Events;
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
                topic_metadata = new { name = topic.Name, type = topic.Type, serialization_format = BagTopic.Cdr, offered_qos_profiles = topic.Qos },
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
    /// <exception cref="InvalidDataException">It is not such a file, or it is over a limit.</exception>
    public static List<string> ReadFileList(string path)
    {
        var size = (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)).Length;
        if (size is 0 or > BagLimits.MetadataBytes)
        {
            throw size == 0 ? new InvalidDataException("it is empty") : BagLimits.Exceeded("its size", BagLimits.MetadataBytes);
        }

        try
        {
            var text = File.ReadAllText(path);
            RefuseDeepBrackets(text);
            return ReadFileList(new Parser(new StringReader(text)));
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException)
        {
            throw new InvalidDataException(failure is YamlException yaml ? $"it is not YAML at line {yaml.Start.Line}" : "it is not YAML", failure);
        }
    }

    // Events, not a document: aliases are never expanded, and depth is met before it costs stack.
    private static List<string> ReadFileList(Parser parser)
    {
        for (var depth = 0; parser.MoveNext();)
        {
            depth += parser.Current!.NestingIncrease;
            if (depth > BagLimits.MetadataDepth)
            {
                throw TooDeep();
            }

            if (parser.Current is Scalar { Value: FileList } && parser.MoveNext() && parser.TryConsume<SequenceStart>(out _))
            {
                var files = new List<string>();
                while (parser.TryConsume<Scalar>(out var file))
                {
                    files.Add(file.Value);
                }

                return files;
            }
        }

        throw new InvalidDataException($"it has no list of {FileList}");
    }

    // The scanner looks ahead through open brackets before it gives an event, in time that grows with their square.
    private static void RefuseDeepBrackets(string text)
    {
        var depth = 0;
        foreach (var character in text)
        {
            depth = character is '[' or '{' ? depth + 1 : character is ']' or '}' ? Math.Max(0, depth - 1) : depth;
            if (depth > BagLimits.MetadataDepth)
            {
                throw TooDeep();
            }
        }
    }

    private static InvalidDataException TooDeep() => new($"it nests deeper than the limit of {BagLimits.MetadataDepth}");
}
