namespace ExtentTracker.Ros.Serialization;

/// <summary>ROS's <c>byte</c>, which type hashes tell from <c>uint8</c>.</summary>
internal enum Octet : byte;

/// <summary>
/// Reads, writes or describes the fields of a message. A number is a bool, an <see cref="Octet"/>, an integer, a float or
/// a double. A null text is an empty one. A bound of zero means unbounded.
/// </summary>
internal interface IFieldVisitor
{
    void Number<T>(string name, ref T value)
        where T : unmanaged;

    /// <summary>An array of fixed length.</summary>
    void Array<T>(string name, scoped Span<T> values)
        where T : unmanaged;

    void Numbers<T>(string name, ref Sequence<T> values, int bound = 0)
        where T : unmanaged;

    /// <summary>A <c>uint8[]</c> that is not copied when read.</summary>
    void Bytes(string name, ref Blob value);

    void Text(string name, ref string? value);

    void Text(string name, ref Utf8Text value);

    void Texts(string name, ref Sequence<string?> values);

    void Message<T>(string name, ref T value)
        where T : struct, IMessage;

    void Messages<T>(string name, ref Sequence<T> values, int bound = 0)
        where T : struct, IMessage;
}
