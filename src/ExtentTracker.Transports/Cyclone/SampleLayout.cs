using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Transports.Cyclone;

internal enum SlotKind
{
    Numbers,
    Text,
    Sequence,
}

/// <summary>A run of <paramref name="Count"/> numbers of <paramref name="Size"/> bytes, a string pointer, or a sequence of <paramref name="Element"/>.</summary>
internal readonly record struct Slot(SlotKind Kind, int Offset, int Size, int Count = 1, SampleLayout? Element = null);

/// <summary>
/// How a message lies in memory for Cyclone, and the program (<c>m_ops</c>) that tells it so. Nested messages are flattened
/// and neighbouring numbers of one size are joined: the wire form is the same, and Cyclone has fewer steps to interpret.
/// </summary>
internal sealed class SampleLayout
{
    // From dds_opcodes.h. Numbers of 1, 2, 4 and 8 bytes have the type codes 1 to 4.
    private const uint Return = 0;
    private const uint Field = 1 << 24;
    private const uint TextCode = 5;
    private const uint SequenceCode = 7;
    private const uint ArrayCode = 8;
    private const uint StructCode = 10;
    private const int PointerSize = 8;
    private const int SequenceSize = 24;

    private readonly List<Slot> _slots = [];
    private int _end;

    private SampleLayout()
    {
    }

    public IReadOnlyList<Slot> Slots => _slots;

    public int Alignment { get; private set; } = 1;

    public int Size => AlignUp(_end, Alignment);

    /// <summary>Whether it is one run of numbers, so that a sequence of it is the same in memory as on the wire.</summary>
    public bool IsPacked => _slots is [{ Kind: SlotKind.Numbers }];

    /// <summary>With <paramref name="hasRequestId"/>, the client id and sequence number of a service call come first.</summary>
    public static SampleLayout Of(MessageType type, bool hasRequestId = false)
    {
        var layout = new SampleLayout();
        if (hasRequestId)
        {
            layout.AddNumbers(sizeof(long), 2);
        }

        layout.AddFields(type);
        return layout;
    }

    public static int AlignUp(int offset, int alignment) => (offset + alignment - 1) & -alignment;

    public uint[] Compile(out uint instructionCount)
    {
        List<uint> ops = [];
        instructionCount = Emit(ops);
        return [.. ops];
    }

    private static uint CodeOf(Slot slot) => slot.Kind == SlotKind.Text ? TextCode : uint.Log2((uint)slot.Size) + 1;

    private static int SizeOf(ElementKind kind) => kind switch
    {
        ElementKind.Int64 or ElementKind.UInt64 or ElementKind.Float64 => 8,
        ElementKind.Int32 or ElementKind.UInt32 or ElementKind.Float32 => 4,
        ElementKind.Int16 or ElementKind.UInt16 => 2,
        _ => 1,
    };

    private uint Emit(List<uint> ops)
    {
        var instructions = (uint)_slots.Count + 1;
        foreach (var slot in _slots)
        {
            var offset = (uint)slot.Offset;
            if (slot.Element is not { } element)
            {
                ops.AddRange(slot.Count == 1 ? [Field | CodeOf(slot) << 16, offset] : [Field | ArrayCode << 16 | CodeOf(slot) << 8, offset, (uint)slot.Count]);
            }
            else if (element._slots is [{ Count: 1, Element: null } only])
            {
                ops.AddRange([Field | SequenceCode << 16 | CodeOf(only) << 8, offset]);
            }
            else
            {
                // The element's program follows in line; the last word holds the jumps past it and into it.
                var start = ops.Count;
                ops.AddRange([Field | SequenceCode << 16 | StructCode << 8, offset, (uint)element.Size, 0]);
                instructions += element.Emit(ops);
                ops[start + 3] = (uint)(ops.Count - start) << 16 | 4;
            }
        }

        ops.Add(Return);
        return instructions;
    }

    private void AddFields(MessageType type)
    {
        foreach (var member in type.Fields)
        {
            if (member.Multiplicity is Multiplicity.Sequence or Multiplicity.BoundedSequence)
            {
                var element = new SampleLayout();
                element.AddValue(member);
                _slots.Add(new(SlotKind.Sequence, Reserve(SequenceSize, PointerSize), SequenceSize, Element: element));
                continue;
            }

            for (var i = 0; i < Math.Max(1, member.Length); i++)
            {
                AddValue(member);
            }
        }
    }

    private void AddValue(FieldType member)
    {
        if (member.Nested is { } nested)
        {
            AddFields(nested);
        }
        else if (member.Kind == ElementKind.String)
        {
            _slots.Add(new(SlotKind.Text, Reserve(PointerSize, PointerSize), PointerSize));
        }
        else
        {
            AddNumbers(SizeOf(member.Kind), 1);
        }
    }

    private void AddNumbers(int size, int count)
    {
        var offset = Reserve(size * count, size);
        if (_slots is [.., { Kind: SlotKind.Numbers } last] && last.Size == size)
        {
            _slots[^1] = last with { Count = last.Count + count };
        }
        else
        {
            _slots.Add(new(SlotKind.Numbers, offset, size, count));
        }
    }

    private int Reserve(int size, int alignment)
    {
        var offset = AlignUp(_end, alignment);
        (_end, Alignment) = (offset + size, Math.Max(Alignment, alignment));
        return offset;
    }
}
