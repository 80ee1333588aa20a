using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Bags.PointFiles;

internal enum PointStorage
{
    /// <summary>A line of numbers for each point.</summary>
    Text,

    /// <summary>Point after point, without padding.</summary>
    Rows,

    /// <summary>Field after field, in one LZF block behind its two sizes.</summary>
    CompressedColumns,
}

/// <summary>What a point file's header says of its points. A header that makes no sense throws <see cref="InvalidDataException"/>.</summary>
/// <param name="format">pcd, ply or bin.</param>
internal sealed class PointLayout(string format)
{
    /// <summary>PCL's largest descriptor has 1,980 values, but no scan carries one.</summary>
    public const int MostValues = 1024;

    private readonly List<PointFieldMsg> _fields = [];
    private int _values;

    public string Format => format;

    public IReadOnlyList<PointFieldMsg> Fields => _fields;

    /// <summary>The bytes of one point.</summary>
    public int Step { get; private set; }

    public int Count { get; private set; }

    public int Bytes => Count * Step;

    public PointStorage Storage { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>Where the points start in the file.</summary>
    public long DataOffset { get; set; }

    /// <summary>Lines of text between there and the first point.</summary>
    public long SkippedLines { get; set; }

    public static int SizeOf(byte type) => new CloudField("", 0, type).Size;

    public void AddField(string name, byte type, long values = 1)
    {
        if (values < 1 || values > MostValues - _values)
        {
            throw new InvalidDataException($"a field has no value, or a point has more than the limit of {MostValues}");
        }

        _fields.Add(new(name, (uint)Step, type, (uint)values));
        _values += (int)values;
        Step += SizeOf(type) * (int)values;
    }

    /// <summary>Called once the fields are known.</summary>
    public void SetCount(long points)
    {
        if (!HasField("x") || !HasField("y"))
        {
            throw new InvalidDataException("its points have no x and y");
        }

        Count = points > CloudGrid.MaxPoints ? throw new InvalidDataException($"it has more than the limit of {CloudGrid.MaxPoints} points")
            : points * Step > BagLimits.MessageBytes ? throw BagLimits.Exceeded("the size of its points", BagLimits.MessageBytes)
            : (int)points;
    }

    /// <summary>Throws if so few bytes cannot hold the points.</summary>
    public void CheckFits(long fileLength)
    {
        var least = Storage switch
        {
            PointStorage.Rows => Bytes,

            // A digit and a blank for each value, but for the last.
            PointStorage.Text => (2L * Count * _values) - 1,
            _ => Bytes / Lzf.MostExpansion,
        };
        if (fileLength - DataOffset < Math.Max(least, 0))
        {
            throw new InvalidDataException($"it is cut off before the last of its {Count} points");
        }
    }

    private bool HasField(string name) => _fields.Exists(field => name.Equals(field.Name, StringComparison.OrdinalIgnoreCase));
}
