using ExtentTracker.Tests;
using Microsoft.Data.Sqlite;

namespace ExtentTracker.Bags.Tests.Samples;

internal static class SampleSqlite
{
    public const string TopicsTable = "CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);";

    public static byte[] Record(IReadOnlyList<Sample> samples) => Run(Script(samples));

    public static string Script(IReadOnlyList<Sample> samples)
    {
        var topics = samples.Select(sample => sample.Topic).Distinct().ToList();
        return $"""
            BEGIN;
            {TopicsTable}
            CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
            {string.Concat(topics.Select((topic, id) => $"INSERT INTO topics VALUES({id}, '{topic}', '{Sample.Type}', 'cdr');"))}
            {string.Concat(samples.Select(sample => $"INSERT INTO messages VALUES(NULL, {topics.IndexOf(sample.Topic)}, {sample.Time}, x'{sample.Hex}');"))}
            COMMIT;
            """;
    }

    public static byte[] Run(string script)
    {
        using var folder = new ScratchFolder();
        Connect(folder["bag.db3"], script).Dispose();
        return File.ReadAllBytes(folder["bag.db3"]);
    }

    public static SqliteConnection Connect(string path, string script)
    {
        var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA synchronous = OFF;" + script;
        command.ExecuteNonQuery();
        return connection;
    }
}
