using System.Runtime.InteropServices;
using System.Text;
using ExtentTracker.Bags.Storage;

namespace ExtentTracker.Cli.Writing;

/// <summary>Which file a path leads to. A hard link, or a second mount as Docker makes them, gives one file names that have nothing in common.</summary>
/// <param name="Node">The file or, if it does not exist yet, the nearest folder above it that does.</param>
/// <param name="Rest">The path from that folder on; the whole path where the system tells nothing.</param>
internal readonly record struct FileIdentity(FileNode Node, string Rest)
{
    public static FileIdentity Of(string path)
    {
        if (FileNode.At(path) is { } itself)
        {
            return new(itself, "");
        }

        var real = RealPath.Of(path);
        for (var above = Path.GetDirectoryName(real); above is not null; above = Path.GetDirectoryName(above))
        {
            if (FileNode.At(above) is { } folder)
            {
                return new(folder, Path.GetRelativePath(above, real));
            }
        }

        return new(default, real);
    }

    public bool IsSameAs(FileIdentity other) => Rest == other.Rest && Node.IsSameAs(other.Node);
}

/// <summary>Linux's <c>struct statx</c>, which has one layout on all processors.</summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal readonly struct FileNode
{
    private const int WorkingFolder = -100;
    private const uint BasicFields = 0x7FF;

    [FieldOffset(28)]
    private readonly ushort _mode;

    [FieldOffset(32)]
    private readonly ulong _inode;

    [FieldOffset(40)]
    private readonly ulong _size;

    [FieldOffset(112)]
    private readonly long _changedSeconds;

    [FieldOffset(120)]
    private readonly uint _changedNanoseconds;

    [FieldOffset(136)]
    private readonly ulong _device;

    /// <summary>Whether it is a plain file: no folder, pipe or device.</summary>
    public bool IsRegular => (_mode & 0xF000) == 0x8000;

    /// <summary>Follows links. Null where there is no file, or no such call.</summary>
    public static FileNode? At(string path)
    {
        try
        {
            return OperatingSystem.IsLinux() && statx(WorkingFolder, Encoding.UTF8.GetBytes(Path.GetFullPath(path) + '\0'), 0, BasicFields, out var node) == 0 ? node : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A network share that is mounted twice, or an overlay and the folder beneath it, are two devices. There, size and time of change confirm the inode.</summary>
    public bool IsSameAs(FileNode other) =>
        _inode == other._inode && (_device == other._device || (_size, _changedSeconds, _changedNanoseconds) == (other._size, other._changedSeconds, other._changedNanoseconds));

    [DllImport("libc")]
    private static extern int statx(int folder, byte[] path, int flags, uint fields, out FileNode node);
}
