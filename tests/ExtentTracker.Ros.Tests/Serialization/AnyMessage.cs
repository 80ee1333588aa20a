using System.Text.Json.Nodes;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Tests.Serialization;

/// <summary>One message type, for tests that run over all of them.</summary>
internal abstract class AnyMessage
{
    public static IReadOnlyList<AnyMessage> All { get; } =
    [
        .. from type in typeof(HeaderMsg).Assembly.GetTypes()
           where type is { IsValueType: true, IsGenericType: false } && type.Namespace == typeof(HeaderMsg).Namespace && type.IsAssignableTo(typeof(IMessage))
           orderby type.Name
           select (AnyMessage)Activator.CreateInstance(typeof(Of<>).MakeGenericType(type)),
    ];

    public abstract MessageType Type { get; }

    public abstract byte[] Random(int seed, MessageWriter writer, out JsonObject json);

    /// <summary>Reads into one reused instance, and writes that as little-endian CDR.</summary>
    public abstract byte[] Recode(byte[] payload, MessageEncoding encoding);

    private sealed class Of<T> : AnyMessage
        where T : struct, IMessage
    {
        [ThreadStatic]
        private static T _reused;

        public override MessageType Type => MessageType.Of<T>();

        public override byte[] Random(int seed, MessageWriter writer, out JsonObject json)
        {
            var message = RandomFields.Make<T>(seed, out json);
            return writer.Write(ref message).ToArray();
        }

        public override byte[] Recode(byte[] payload, MessageEncoding encoding)
        {
            MessageReader.Read(payload, ref _reused, encoding);
            var binder = new BlobBinder(payload);
            _reused.Visit(ref binder);
            return MessageWriter.ToArray(_reused);
        }
    }

    /// <summary>Gives each blob that was read its own bytes, so that it can be written again.</summary>
    private readonly record struct BlobBinder(byte[] Payload) : IFieldVisitor
    {
        public void Bytes(string name, ref Blob value) => value = new(value.In(Payload).ToArray());

        public void Message<T>(string name, ref T value)
            where T : struct, IMessage
        {
            var binder = this;
            value.Visit(ref binder);
        }

        public void Messages<T>(string name, ref Sequence<T> values, int bound = 0)
            where T : struct, IMessage
        {
            foreach (ref var value in values)
            {
                Message(name, ref value);
            }
        }

        public void Number<T>(string name, ref T value)
            where T : unmanaged
        {
        }

        public void Array<T>(string name, scoped Span<T> values)
            where T : unmanaged
        {
        }

        public void Numbers<T>(string name, ref Sequence<T> values, int bound = 0)
            where T : unmanaged
        {
        }

        public void Text(string name, ref string value)
        {
        }

        public void Text(string name, ref Utf8Text value)
        {
        }

        public void Texts(string name, ref Sequence<string> values)
        {
        }
    }
}
