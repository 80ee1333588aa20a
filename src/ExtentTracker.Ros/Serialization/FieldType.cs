namespace ExtentTracker.Ros.Serialization;

/// <summary>What a field holds. The numbers are those of <c>type_description_interfaces/FieldType</c>.</summary>
internal enum ElementKind
{
    Message = 1,
    Int8 = 2,
    UInt8 = 3,
    Int16 = 4,
    UInt16 = 5,
    Int32 = 6,
    UInt32 = 7,
    Int64 = 8,
    UInt64 = 9,
    Float32 = 10,
    Float64 = 11,
    Bool = 15,
    Byte = 16,
    String = 17,
}

/// <summary>How many a field holds. Added to an <see cref="ElementKind"/>, it gives the type id that type hashes use.</summary>
internal enum Multiplicity
{
    One = 0,
    Array = 48,
    BoundedSequence = 96,
    Sequence = 144,
}

/// <summary>One field of a message. <paramref name="Length"/> is an array's length or a sequence's bound, else zero.</summary>
internal sealed record FieldType(string Name, ElementKind Kind, Multiplicity Multiplicity = Multiplicity.One, int Length = 0, MessageType? Nested = null)
{
    /// <summary>The field's line in a .msg file.</summary>
    public override string ToString() => (Nested?.ShortName ?? Kind.ToString().ToLowerInvariant()) + Multiplicity switch
    {
        Multiplicity.Array => $"[{Length}] ",
        Multiplicity.BoundedSequence => $"[<={Length}] ",
        Multiplicity.Sequence => "[] ",
        _ => " ",
    } + Name;
}
