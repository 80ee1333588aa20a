using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Ros.Serialization;

/// <summary>Serialises messages into a buffer that it reuses: what it returns holds until its next use.</summary>
internal sealed class MessageWriter(MessageEncoding encoding = MessageEncoding.Cdr, bool bigEndian = false, int capacity = 256)
{
    public const int CdrHeaderSize = 4;

    private byte[] _buffer = Prefaulted.Array<byte>(capacity);

    /// <summary>Where the message ends so far; and where the length of its last field stands, if that is a sequence which is being appended to.</summary>
    private int _end, _lengthAt;

    public ReadOnlyMemory<byte> Written => _buffer.AsMemory(0, _end);

    public static byte[] ToArray<T>(T message)
        where T : struct, IMessage => new MessageWriter().Write(ref message).ToArray();

    public ReadOnlyMemory<byte> Write<T>(ref T message)
        where T : struct, IMessage
    {
        var cursor = CursorAt(0);
        cursor.Start();
        cursor.Message(T.TypeName, ref message);
        (_buffer, _end, _lengthAt) = (cursor.Buffer, cursor.Position, cursor.Position - sizeof(int));
        return Written;
    }

    /// <summary>
    /// Adds an element to the last field of the message just written, which must have been an empty sequence.
    /// So a long message is never held twice, and each element is built in memory that the cache still holds.
    /// </summary>
    public void Append<T>(ref T element)
        where T : struct, IMessage
    {
        var cursor = CursorAt(_end);
        cursor.Message(T.TypeName, ref element);
        cursor.CountOneMore(_lengthAt);
        (_buffer, _end) = (cursor.Buffer, cursor.Position);
    }

    private Cursor CursorAt(int position) => new(_buffer, position, encoding == MessageEncoding.Cdr, bigEndian);

    private struct Cursor(byte[] buffer, int position, bool isCdr, bool isBigEndian) : IFieldVisitor
    {
        private readonly bool _isCdr = isCdr;
        private readonly bool _isBigEndian = isCdr && isBigEndian;

        public byte[] Buffer { get; private set; } = buffer;

        public int Position { get; private set; } = position;

        public void Start()
        {
            if (_isCdr)
            {
                Put([0, _isBigEndian ? (byte)0 : (byte)1, 0, 0], 1);
            }
        }

        public readonly void CountOneMore(int lengthAt)
        {
            var length = Buffer.AsSpan(lengthAt);
            if (_isBigEndian)
            {
                BinaryPrimitives.WriteInt32BigEndian(length, BinaryPrimitives.ReadInt32BigEndian(length) + 1);
            }
            else
            {
                BinaryPrimitives.WriteInt32LittleEndian(length, BinaryPrimitives.ReadInt32LittleEndian(length) + 1);
            }
        }

        public void Number<T>(string name, ref T value)
            where T : unmanaged => Put(ref value, Unsafe.SizeOf<T>());

        public void Array<T>(string name, scoped Span<T> values)
            where T : unmanaged => Put(MemoryMarshal.AsBytes(values), Unsafe.SizeOf<T>());

        public void Numbers<T>(string name, ref Sequence<T> values, int bound = 0)
            where T : unmanaged
        {
            Count(values.Count);
            Array(name, values.Span);
        }

        public void Bytes(string name, ref Blob value)
        {
            Count(value.Length);
            Put(value.In(default), 1);
        }

        public void Text(string name, ref string? value)
        {
            // Nearly all are short names in ASCII, which the encoder would take longer to set out on than to write.
            var start = Position;
            if (!TryNarrow(value, ReserveText(value?.Length ?? 0)))
            {
                Position = start;
                Encoding.UTF8.GetBytes(value.AsSpan(), ReserveText(Encoding.UTF8.GetByteCount(value.AsSpan())));
            }
        }

        public void Text(string name, ref Utf8Text value) => value.Bytes.CopyTo(ReserveText(value.Bytes.Length));

        public void Texts(string name, ref Sequence<string?> values)
        {
            Count(values.Count);
            foreach (ref var value in values)
            {
                Text(name, ref value);
            }
        }

        public void Message<T>(string name, ref T value)
            where T : struct, IMessage
        {
            if (T.PackedFieldSize > 0)
            {
                Put(ref value, T.PackedFieldSize);
                return;
            }

            if (T.HasRos1Sequence && !_isCdr)
            {
                Count(0);
            }

            value.Visit(ref this);
        }

        public void Messages<T>(string name, ref Sequence<T> values, int bound = 0)
            where T : struct, IMessage
        {
            Count(values.Count);
            if (T.PackedFieldSize > 0)
            {
                Put(MemoryMarshal.AsBytes(values.Span), T.PackedFieldSize);
                return;
            }

            foreach (ref var value in values)
            {
                Message(name, ref value);
            }
        }

        private static bool TryNarrow(ReadOnlySpan<char> text, Span<byte> ascii)
        {
            var all = 0;
            for (var i = 0; i < text.Length; i++)
            {
                ascii[i] = (byte)text[i];
                all |= text[i];
            }

            return char.IsAscii((char)all);
        }

        private void Count(int count) => Number("", ref count);

        private Span<byte> ReserveText(int length)
        {
            var stored = _isCdr ? length + 1 : length;
            Count(stored);
            var place = Reserve(stored, 1);
            if (_isCdr)
            {
                place[length] = 0;
            }

            return place;
        }

        /// <summary>A value that consists of numbers of one size. Inlined into every message's fields, this would take a tenth of a second to compile.</summary>
        [MethodImpl(MethodImplOptions.NoInlining)]
        private void Put<T>(ref T value, int size)
            where T : struct
        {
            var place = Reserve(Unsafe.SizeOf<T>(), size);
            MemoryMarshal.Write(place, in value);
            if (_isBigEndian)
            {
                ByteOrder.ReverseEach(place, size);
            }
        }

        private void Put(scoped ReadOnlySpan<byte> numbers, int size)
        {
            if (numbers.IsEmpty)
            {
                return;
            }

            var place = Reserve(numbers.Length, size);
            numbers.CopyTo(place);
            if (_isBigEndian)
            {
                ByteOrder.ReverseEach(place, size);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Span<byte> Reserve(int length, int alignment)
        {
            var start = _isCdr ? Position + ((CdrHeaderSize - Position) & (alignment - 1)) : Position;
            if (start + length + sizeof(long) > Buffer.Length)
            {
                Grow(start + length + sizeof(long));
            }

            // Padding is at most seven bytes, and is zeroed so that equal messages give equal bytes.
            MemoryMarshal.Write(Buffer.AsSpan(Position), 0L);
            Position = start + length;
            return Buffer.AsSpan(start, length);
        }

        private void Grow(int needed)
        {
            // Its pages cost time only once they are written, so a large step is cheap, and saves copies.
            var larger = GC.AllocateUninitializedArray<byte>((int)Math.Min(4L * needed, System.Array.MaxLength));
            Buffer.AsSpan(0, Position).CopyTo(larger);
            Buffer = larger;
        }
    }
}
