using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core;

namespace ExtentTracker.Ros.Serialization;

/// <summary>Fills a reused message from its bytes. Every length is checked against the bytes that are there before anything grows.</summary>
internal ref struct MessageReader : IFieldVisitor
{
    private readonly ReadOnlySpan<byte> _payload;
    private readonly bool _isCdr;
    private readonly bool _isBigEndian;
    private int _position;

    /// <summary>For reading several parts in turn, such as a service's request id and then its request.</summary>
    public MessageReader(ReadOnlySpan<byte> payload, MessageEncoding encoding = MessageEncoding.Cdr)
    {
        _payload = payload;
        _isCdr = encoding == MessageEncoding.Cdr;
        if (_isCdr)
        {
            if (payload is not [0, 0 or 1, _, _, ..])
            {
                throw new InputException("the message does not start with a plain CDR header");
            }

            _isBigEndian = payload[1] == 0;
            _position = MessageWriter.CdrHeaderSize;
        }
    }

    /// <exception cref="InputException">The bytes are not such a message. Its text is a clause, for the caller to put after the topic's name.</exception>
    public static void Read<T>(ReadOnlySpan<byte> payload, ref T message, MessageEncoding encoding = MessageEncoding.Cdr)
        where T : struct, IMessage => new MessageReader(payload, encoding).Message(T.TypeName, ref message);

    public static T Read<T>(ReadOnlySpan<byte> payload, MessageEncoding encoding = MessageEncoding.Cdr)
        where T : struct, IMessage
    {
        T message = default;
        Read(payload, ref message, encoding);
        return message;
    }

    public void Number<T>(string name, ref T value)
        where T : unmanaged => Array(name, new Span<T>(ref value));

    public void Array<T>(string name, scoped Span<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        Copy(name, bytes, Unsafe.SizeOf<T>());
        if (typeof(T) == typeof(bool))
        {
            foreach (ref var flag in bytes)
            {
                flag = Math.Min(flag, (byte)1);
            }
        }
    }

    public void Numbers<T>(string name, ref Sequence<T> values, int bound = 0)
        where T : unmanaged => Array(name, values.Resize(Count(name, Unsafe.SizeOf<T>(), bound)));

    public void Bytes(string name, ref Blob value)
    {
        var length = Count(name, 1);
        value = new(_position, length);
        _position += length;
    }

    public void Text(string name, ref string? value) => value = StringPool.Get(Utf8(name), value);

    public void Text(string name, ref Utf8Text value) => value.Set(Utf8(name));

    public void Texts(string name, ref Sequence<string?> values)
    {
        foreach (ref var value in values.Resize(Count(name, sizeof(uint))))
        {
            Text(name, ref value);
        }
    }

    public void Message<T>(string name, ref T value)
        where T : struct, IMessage
    {
        if (T.HasRos1Sequence && !_isCdr)
        {
            Take("seq", sizeof(uint), 1);
        }

        value.Visit(ref this);
    }

    public void Messages<T>(string name, ref Sequence<T> values, int bound = 0)
        where T : struct, IMessage
    {
        if (T.PackedFieldSize > 0)
        {
            Copy(name, MemoryMarshal.AsBytes(values.Resize(Count(name, Unsafe.SizeOf<T>(), bound))), T.PackedFieldSize);
            return;
        }

        // Growing by one at a time ties memory to the bytes that were really there.
        values.Clear();
        for (var left = Count(name, 1, bound); left > 0; left--)
        {
            Message(name, ref values.Next());
        }
    }

    private ReadOnlySpan<byte> Utf8(string name)
    {
        var text = Take(name, Count(name, 1), 1);
        return _isCdr && text is [.. var body, 0] ? body : text;
    }

    private int Count(string name, int elementSize, int bound = 0)
    {
        uint count = 0;
        Number(name, ref count);
        if (count > (_payload.Length - _position) / elementSize || (bound > 0 && count > bound))
        {
            throw new InputException($"field '{name}' claims {count} elements, more than the message of {_payload.Length} bytes can hold");
        }

        return (int)count;
    }

    private void Copy(string name, scoped Span<byte> numbers, int size)
    {
        Take(name, numbers.Length, size).CopyTo(numbers);
        if (_isBigEndian)
        {
            ByteOrder.ReverseEach(numbers, size);
        }
    }

    private ReadOnlySpan<byte> Take(string name, int length, int alignment)
    {
        var start = _isCdr && length > 0 ? _position + ((MessageWriter.CdrHeaderSize - _position) & (alignment - 1)) : _position;
        if (length > _payload.Length - start)
        {
            throw new InputException($"the message ends after {_payload.Length} bytes, inside field '{name}'");
        }

        _position = start + length;
        return _payload.Slice(start, length);
    }
}
