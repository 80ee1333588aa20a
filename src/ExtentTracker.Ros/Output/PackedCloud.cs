using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Output;

/// <summary>A reused PointCloud2 of one row. Its points have x, y and z as floats, and then the further fields.</summary>
internal sealed class PackedCloud<TPoint>(params PointFieldMsg[] furtherFields)
    where TPoint : unmanaged
{
    private PointCloud2Msg _message = new()
    {
        Height = 1,
        Fields = new([new("x", 0, PointFieldMsg.Float32, 1), new("y", 4, PointFieldMsg.Float32, 1), new("z", 8, PointFieldMsg.Float32, 1), .. furtherFields]),
        PointStep = (uint)Unsafe.SizeOf<TPoint>(),
        IsDense = true,
    };

    private byte[] _data = [];

    /// <summary>Room for at least so many points.</summary>
    public Span<TPoint> Reserve(int count)
    {
        if (_data.Length < _message.PointStep * count)
        {
            _data = new byte[_message.PointStep * (count + count / 4)];
        }

        return MemoryMarshal.Cast<byte, TPoint>(_data.AsSpan());
    }

    /// <summary>The message with the first so many points.</summary>
    public ref PointCloud2Msg Finish(HeaderMsg header, int count)
    {
        (_message.Header, _message.Width, _message.RowStep) = (header, (uint)count, (uint)count * _message.PointStep);
        _message.Data = new(_data.AsMemory(0, (int)_message.RowStep));
        return ref _message;
    }
}
