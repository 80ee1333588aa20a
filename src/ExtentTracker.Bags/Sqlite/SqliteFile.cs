using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ExtentTracker.Bags.Sqlite;

/// <summary>Reads rosbag2's sqlite3 storage in runs of row ids, which needs no index.</summary>
internal sealed class SqliteFile : BagFile
{
    // SQLite's limit is on a row, which holds a few numbers beside the message.
    private const int RowOverhead = 64;

    private readonly SqliteConnection _connection;
    private readonly FileStream _file;
    private readonly LeafPages _pages;
    private readonly bool _hasLog;
    private sqlite3_stmt? _rows;

    /// <summary>Takes over the stream.</summary>
    public SqliteFile(FileIndex index, FileStream file)
        : base(index)
    {
        // As immutable, SQLite leaves no files beside the bag and reads from read-only folders. But a killed
        // recorder's last messages are in its write-ahead log, which only an ordinary connection reads.
        var log = WriteAheadLog.Find(index.Path);
        var withLog = log?.Connect(path => TryConnect(path, "mode=ro", out _));
        _connection = withLog ?? TryConnect(file.Name, "immutable=1", out var reason)
            ?? throw new InputException($"{index.Path} is not a bag, or is damaged beyond reading: {reason}. Give a .db3 file that rosbag2 wrote.");
        (_file, _pages, _hasLog) = (file, new LeafPages(index, file), log is not null);
        if (log is not null && withLog is null)
        {
            index.Losses.Add($"the last messages, in {log.Log}, are lost: that file cannot be read where it lies, nor from a copy in {Path.GetTempPath()}");
        }
    }

    public static ReadOnlySpan<byte> Magic => "SQLite format 3\0"u8;

    public override string Format => "sqlite3";

    public override void Survey()
    {
        ReadTopics();
        if ((_pages.IsCutOff && !_hasLog) || !TrySurveyRows())
        {
            Index.Blocks.Clear();
            _pages.Survey();
            var saved = Index.Blocks.Count > 0 ? $"all but {Index.Blocks.Sum(block => block.Count)} messages up to {LossReport.Seconds(Index.Blocks.Max(block => block.End))} are" : "every message is";
            Index.Losses.Add($"it is cut off or damaged, and {saved} lost");
        }
    }

    public override void Load(Block block, MessageBlock into)
    {
        if (block.IsChunk)
        {
            _pages.Load(block, into);
            return;
        }

        _rows ??= Prepare("SELECT rowid, topic_id, timestamp, data FROM messages WHERE rowid >= ?1 AND rowid <= ?2 ORDER BY rowid");
        var (next, last) = (block.Offset, block.Offset + block.Length - 1);
        for (var attempts = block.Count; next <= last && attempts > 0; attempts--, next++)
        {
            raw.sqlite3_reset(_rows);
            raw.sqlite3_bind_int64(_rows, 1, next);
            raw.sqlite3_bind_int64(_rows, 2, last);
            var status = raw.SQLITE_DONE;
            while (next <= last && (status = raw.sqlite3_step(_rows)) == raw.SQLITE_ROW && raw.sqlite3_column_int64(_rows, 0) is var id && id >= next && id <= last)
            {
                next = id + 1;
                if (Index.Channels.TryGetValue(raw.sqlite3_column_int64(_rows, 1), out var topic))
                {
                    into.Append(topic, LogTime(_rows), raw.sqlite3_column_blob(_rows, 3));
                }
            }

            if (next > last || status == raw.SQLITE_DONE)
            {
                return;
            }

            var reason = status == raw.SQLITE_TOOBIG ? BagLimits.Exceeded("its size", BagLimits.MessageBytes).Message : "the file is damaged there";
            Index.Losses.Add($"the message in row {next} is lost: {reason}");
        }
    }

    public override void Dispose()
    {
        _rows?.Dispose();
        _connection.Dispose();
        _file.Dispose();
    }

    private static SqliteConnection? TryConnect(string path, string access, out string reason)
    {
        var uri = $"file:{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}?{access}";
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = uri, Mode = SqliteOpenMode.ReadOnly, Pooling = false, DefaultTimeout = 2 }.ToString());
        try
        {
            connection.Open();
            raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_LENGTH, BagLimits.MessageBytes + RowOverhead);

            // With writable_schema SQLite accepts a file shorter than its header says; nothing is written.
            // Views, virtual tables and generated columns would run the file's own code, so they are refused.
            using var command = connection.CreateCommand();
            command.CommandText = """
                PRAGMA writable_schema = ON; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON;
                SELECT count(*) FROM pragma_table_list AS t WHERE t.type = 'table' AND NOT t.wr AND t.name IN ('topics', 'messages')
                AND NOT EXISTS (SELECT 1 FROM pragma_table_xinfo(t.name) WHERE hidden)
                """;
            reason = "it has no plain tables of topics and messages";
            if (command.ExecuteScalar() is 2L)
            {
                return connection;
            }
        }
        catch (SqliteException failure)
        {
            reason = raw.sqlite3_errstr(failure.SqliteErrorCode).utf8_to_string();
        }

        connection.Dispose();
        return null;
    }

    private static long LogTime(sqlite3_stmt row) => Math.Max(0, raw.sqlite3_column_int64(row, 2));

    // The raw interface lends each blob where the ADO.NET one would allocate a copy.
    private sqlite3_stmt Prepare(string query) => raw.sqlite3_prepare_v2(_connection.Handle, query, out var statement) == raw.SQLITE_OK
        ? statement
        : throw new InputException($"{Index.Path} is not a bag: its tables lack rosbag2's columns. Give a .db3 file that rosbag2 wrote.");

    private bool TrySurveyRows()
    {
        using var rows = Prepare("SELECT rowid, topic_id, timestamp, length(data) FROM messages ORDER BY rowid");
        var counts = new Dictionary<BagTopic, long>();
        var (next, bytes) = (0L, (long)Block.RunBytes);
        int status;
        while ((status = raw.sqlite3_step(rows)) == raw.SQLITE_ROW && raw.sqlite3_column_int64(rows, 0) is var id && id >= next && id < long.MaxValue / 2)
        {
            Index.Cancel.ThrowIfCancellationRequested();
            next = id + 1;
            if (Index.Channels.TryGetValue(raw.sqlite3_column_int64(rows, 1), out var topic))
            {
                if (bytes >= Block.RunBytes)
                {
                    Index.Blocks.Add(new Block(id, 0, IsChunk: false));
                    bytes = 0;
                }

                Index.Blocks[^1] = Index.Blocks[^1].Including(topic, LogTime(rows)) with { Length = next - Index.Blocks[^1].Offset };
                counts[topic] = counts.GetValueOrDefault(topic) + 1;
                bytes += raw.sqlite3_column_int64(rows, 3) + RowOverhead;
            }
        }

        foreach (var (topic, count) in status == raw.SQLITE_DONE ? counts : [])
        {
            topic.Count += count;
        }

        return status == raw.SQLITE_DONE;
    }

    private void ReadTopics()
    {
        using var rows = Prepare("SELECT id, name, type, serialization_format FROM topics ORDER BY rowid");
        try
        {
            int status;
            while ((status = raw.sqlite3_step(rows)) == raw.SQLITE_ROW)
            {
                Index.Channels[raw.sqlite3_column_int64(rows, 0)] = Index.Topics.Find(Name(1), Name(2), Name(3));
            }

            if (status != raw.SQLITE_DONE)
            {
                throw new InvalidDataException("the table of topics is damaged");
            }
        }
        catch (InvalidDataException damage)
        {
            Index.Losses.Add($"the topics after the first {Index.Channels.Count} are lost: {damage.Message}");
        }

        string Name(int column) => FieldReader.Name(raw.sqlite3_column_blob(rows, column));
    }
}
