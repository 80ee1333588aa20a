using ExtentTracker.Bags.Storage;
using Microsoft.Data.Sqlite;

namespace ExtentTracker.Bags.Sqlite;

/// <summary>A database and the log that a killed recorder left with it, both by their real paths.</summary>
internal sealed record WriteAheadLog(string Database, string Log)
{
    public const string Suffix = "-wal";

    /// <summary>The log lies beside the database itself or, where each file is a link into a store, beside the link. Null if there is none.</summary>
    public static WriteAheadLog? Find(string path) => PlacesFor(path)
        .Select(RealPath.Of)
        .Where(log => new FileInfo(log) is { Exists: true, Length: > 0 })
        .Select(log => new WriteAheadLog(RealPath.Of(path), log))
        .FirstOrDefault();

    public static string[] PlacesFor(string path) => [RealPath.Of(path) + Suffix, path + Suffix];

    /// <summary>SQLite looks for the log only beside the database, and needs to write an index of it there. Failing that, it gets copies.</summary>
    public SqliteConnection? Connect(Func<string, SqliteConnection?> connect) =>
        (Log == Database + Suffix ? connect(Database) : null) ?? ConnectToCopy(connect);

    // The copies have no names once the connection is open, so they go with the process however that ends.
    private SqliteConnection? ConnectToCopy(Func<string, SqliteConnection?> connect)
    {
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory();
            var copy = Path.Combine(folder.FullName, "bag.db3");
            File.Copy(Database, copy);
            File.Copy(Log, copy + Suffix);
            return connect(copy);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
        finally
        {
            folder?.Delete(recursive: true);
        }
    }
}
