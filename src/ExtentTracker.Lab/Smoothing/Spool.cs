using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ExtentTracker.Core;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>A stack of records in a temporary file, which shrinks as they are taken back and leaves nothing behind.</summary>
internal sealed class Spool : IDisposable
{
    private readonly FileStream _file = Explaining(Create);
    private readonly ArrayBufferWriter<byte> _record = new();
    private byte[] _taken = [];
    private long _length;
    private int _read;

    public void Write<T>(T value)
        where T : unmanaged => _record.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public void WriteArray<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Write(values.Length);
        _record.Write(MemoryMarshal.AsBytes(values));
    }

    public void WriteText(string text) => WriteArray<byte>(Encoding.UTF8.GetBytes(text));

    public void WriteList<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    /// <summary>Ends the record that has been written.</summary>
    public void Push()
    {
        Write(_record.WrittenCount);
        _length += Explaining(() =>
        {
            RandomAccess.Write(_file.SafeFileHandle, _record.WrittenSpan, _length);
            return _record.WrittenCount;
        });
        _record.ResetWrittenCount();
    }

    /// <summary>Takes the latest record, to be read in the order in which it was written. False if there is none.</summary>
    public bool Pop()
    {
        if (_length == 0)
        {
            return false;
        }

        var size = 0;
        _file.Position = _length -= sizeof(int);
        _file.ReadExactly(MemoryMarshal.AsBytes(new Span<int>(ref size)));
        (_taken, _read) = (_taken.Length < size ? new byte[size + size / 4] : _taken, 0);
        _file.Position = _length -= size;
        _file.ReadExactly(_taken, 0, size);
        _file.SetLength(_length);
        return true;
    }

    public T Read<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Next(Unsafe.SizeOf<T>()));

    public T[] ReadArray<T>()
        where T : unmanaged
    {
        var values = new T[Read<int>()];
        var bytes = MemoryMarshal.AsBytes(values.AsSpan());
        Next(bytes.Length).CopyTo(bytes);
        return values;
    }

    public string ReadText() => Encoding.UTF8.GetString(ReadArray<byte>());

    public List<T> ReadList<T>(Func<T> read) => [.. Enumerable.Range(0, Read<int>()).Select(_ => read())];

    public void Dispose() => _file.Dispose();

    private static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);

        // Without a name, it goes with the process however that ends.
        File.Delete(path);
        return file;
    }

    private static T Explaining<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new InputException($"--smooth cannot write its temporary file in {Path.GetTempPath()}: {failure.Message.TrimEnd('.')}. Set TMPDIR to a folder with more room.", failure);
        }
    }

    private ReadOnlySpan<byte> Next(int count) => _taken.AsSpan((_read += count) - count, count);
}
