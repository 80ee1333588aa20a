using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Transports.Cyclone;

/// <summary>
/// Turns CDR into the sample that <c>dds_write</c> takes, since Cyclone 0.10 has no public way to write bytes. Strings
/// and packed sequences are not copied: the sample points into the payload.
/// </summary>
internal sealed unsafe class SampleBuilder(SampleLayout layout)
{
    private byte[] _arena = GC.AllocateUninitializedArray<byte>(4096, pinned: true);
    private int _used;
    private byte* _body;
    private int _length;
    private int _position;
    private bool _isBigEndian;

    /// <summary>The sample, which holds until the next call, and while the payload stays pinned.</summary>
    public void* Build(byte* payload, int length)
    {
        if (new ReadOnlySpan<byte>(payload, length) is not [0, 0 or 1, _, _, ..])
        {
            throw new InputException("the message does not start with a plain CDR header");
        }

        _isBigEndian = payload[1] == 0;
        _length = length - MessageWriter.CdrHeaderSize;
        while (true)
        {
            var sample = TryBuild(payload + MessageWriter.CdrHeaderSize);
            if (sample != null)
            {
                return sample;
            }

            _arena = GC.AllocateUninitializedArray<byte>(checked(2 * _arena.Length), pinned: true);
        }
    }

    /// <summary>Null if the arena is too small.</summary>
    private byte* TryBuild(byte* body)
    {
        (_used, _position) = (0, 0);

        // Bytes are swapped in place, so the caller's are copied first.
        _body = _isBigEndian ? Allocate(_length) : body;
        var sample = Allocate(layout.Size);
        if (_body == null || sample == null)
        {
            return null;
        }

        if (_isBigEndian)
        {
            Unsafe.CopyBlockUnaligned(_body, body, (uint)_length);
        }

        return TryFill(layout, sample) ? sample : null;
    }

    private bool TryFill(SampleLayout of, byte* sample)
    {
        for (var i = 0; i < of.Slots.Count; i++)
        {
            var slot = of.Slots[i];
            var place = sample + slot.Offset;
            if (slot.Kind == SlotKind.Numbers)
            {
                Unsafe.CopyBlockUnaligned(place, Take(slot.Count, slot.Size), (uint)(slot.Count * slot.Size));
            }
            else if (slot.Kind == SlotKind.Text)
            {
                *(byte**)place = TakeText();
            }
            else if (!TryFillSequence(slot.Element!, (NativeSequence*)place))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryFillSequence(SampleLayout element, NativeSequence* sequence)
    {
        var count = TakeCount();
        var items = count == 0 ? null
            : element.IsPacked ? Take((long)count * element.Slots[0].Count, element.Slots[0].Size)
            : Allocate((long)count * element.Size);
        *sequence = new() { Capacity = count, Count = count, Items = items };
        for (var i = 0L; i < count && !element.IsPacked; i++)
        {
            if (items == null || !TryFill(element, items + i * element.Size))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Null for a string of no bytes at all, which Cyclone writes as an empty one.</summary>
    private byte* TakeText()
    {
        var size = TakeCount();
        var text = Take(size, 1);
        return size == 0 ? null : text[size - 1] == 0 ? text : throw new InputException("a string in the message is not terminated");
    }

    private uint TakeCount()
    {
        var count = Unsafe.ReadUnaligned<uint>(Take(1, sizeof(uint)));
        return count <= _length - _position ? count : throw Truncated();
    }

    private byte* Take(long count, int size)
    {
        var start = SampleLayout.AlignUp(_position, size);
        if (count * size > _length - start)
        {
            throw Truncated();
        }

        _position = start + (int)(count * size);
        if (_isBigEndian)
        {
            ByteOrder.ReverseEach(new Span<byte>(_body + start, _position - start), size);
        }

        return _body + start;
    }

    private byte* Allocate(long size)
    {
        var start = SampleLayout.AlignUp(_used, sizeof(long));
        if (size > _arena.Length - start)
        {
            return null;
        }

        _used = start + (int)size;
        return (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_arena)) + start;
    }

    private InputException Truncated() => new($"the message ends too early, after {_length + MessageWriter.CdrHeaderSize} bytes");

    /// <summary><c>dds_sequence_t</c>. Its last member, whether Cyclone owns the items, stays false.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 24)]
    private struct NativeSequence
    {
        public uint Capacity;
        public uint Count;
        public byte* Items;
    }
}
