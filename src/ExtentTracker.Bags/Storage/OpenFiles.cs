namespace ExtentTracker.Bags.Storage;

/// <summary>Keeps one file open for each row of parallel files, so a split bag that is compressed by file needs room for only one of them.</summary>
internal sealed class OpenFiles(Func<FileIndex, BagFile> open) : IDisposable
{
    private readonly Dictionary<int, BagFile> _byRow = [];

    public BagFile Use(FileIndex index, int row = 0)
    {
        if (_byRow.TryGetValue(row, out var file) && file.Index == index)
        {
            return file;
        }

        _byRow.Remove(row);
        file?.Dispose();
        return _byRow[row] = open(index);
    }

    public void Dispose()
    {
        foreach (var file in _byRow.Values)
        {
            file.Dispose();
        }

        _byRow.Clear();
    }
}
