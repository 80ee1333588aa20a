namespace ExtentTracker.Bags.Storage;

/// <summary>Orders the files of a bag: splits follow each other, and files that were recorded side by side are read side by side.</summary>
internal static class ParallelFiles
{
    /// <summary>
    /// Sorts files into rows, each to be read from its first file to its last. A file goes on from another if it starts after that
    /// one's end, or records the same stream: its clock then stepped back, or the two are separate recordings.
    /// </summary>
    /// <param name="files">In the order of recording.</param>
    /// <param name="isStream">Whether a topic comes from one source, so that no two recorders would share it.</param>
    public static List<List<FileIndex>> Rows(IEnumerable<FileIndex> files, Func<BagTopic, bool> isStream)
    {
        var rows = new List<List<FileIndex>>();
        foreach (var file in files)
        {
            var row = rows.Find(row => row[^1].Recorded.Intersect(file.Recorded).Any(isStream))
                ?? rows.Find(row => row[^1].Times.End <= file.Times.Start)
                ?? (rows.Count == BagLimits.ParallelFiles ? rows[^1] : null);
            if (row is null)
            {
                rows.Add(row = []);
            }

            row.Add(file);
        }

        return rows;
    }

    /// <summary>The rows' messages by log time; of equals, the earlier row's first.</summary>
    public static IEnumerable<BagMessage> Merge(IEnumerable<IEnumerable<BagMessage>> rows)
    {
        var readers = rows.Select(row => row.GetEnumerator()).ToList();
        try
        {
            var due = new PriorityQueue<int, (long Time, int Row)>();
            for (var row = 0; row < readers.Count; row++)
            {
                Advance(row);
            }

            while (due.TryDequeue(out var row, out _))
            {
                yield return readers[row].Current;
                Advance(row);
            }

            void Advance(int row)
            {
                if (readers[row].MoveNext())
                {
                    due.Enqueue(row, (readers[row].Current.LogTime, row));
                }
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }
}
