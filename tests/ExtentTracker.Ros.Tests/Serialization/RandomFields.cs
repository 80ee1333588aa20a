using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Tests.Serialization;

/// <summary>Fills a message with random values, and notes them as JSON for a peer.</summary>
internal readonly record struct RandomFields(Random Random, JsonObject Json) : IFieldVisitor
{
    /// <summary>ASCII only: the npm writer counts a string's length in UTF-16 units.</summary>
    private static readonly string[] Words = ["", "a", "odom", "base_link", "lidar/top"];

    public static T Make<T>(int seed, out JsonObject json)
        where T : struct, IMessage
    {
        var (message, fields) = (default(T), new RandomFields(new(seed), json = []));
        message.Visit(ref fields);
        return message;
    }

    public void Number<T>(string name, ref T value)
        where T : unmanaged => Json[name] = Draw(out value);

    public void Array<T>(string name, scoped Span<T> values)
        where T : unmanaged
    {
        var list = new JsonArray();
        foreach (ref var value in values)
        {
            list.Add(Draw(out value));
        }

        Json[name] = list;
    }

    public void Numbers<T>(string name, ref Sequence<T> values, int bound = 0)
        where T : unmanaged => Array(name, values.Resize(Count(bound)));

    public void Bytes(string name, ref Blob value)
    {
        var bytes = new byte[Random.Next(12)];
        Array<byte>(name, bytes);
        value = new(bytes);
    }

    public void Text(string name, ref string value) => Json[name] = value = Words[Random.Next(Words.Length)];

    public void Text(string name, ref Utf8Text value)
    {
        string text = null;
        Text(name, ref text);
        value.Set(Encoding.UTF8.GetBytes(text));
    }

    public void Texts(string name, ref Sequence<string> values)
    {
        Random.GetItems(Words, values.Resize(Count(0)));
        Json[name] = new JsonArray([.. values.Span.ToArray().Select(text => JsonValue.Create(text))]);
    }

    public void Message<T>(string name, ref T value)
        where T : struct, IMessage
    {
        value = Make<T>(Random.Next(), out var json);
        Json[name] = json;
    }

    public void Messages<T>(string name, ref Sequence<T> values, int bound = 0)
        where T : struct, IMessage
    {
        var list = new JsonArray();
        foreach (ref var value in values.Resize(Count(bound)))
        {
            value = Make<T>(Random.Next(), out var json);
            list.Add(json);
        }

        Json[name] = list;
    }

    private int Count(int bound) => Random.Next(bound is > 0 and < 4 ? bound + 1 : 4);

    private JsonNode Draw<T>(out T value)
        where T : unmanaged
    {
        value = default;
        Random.NextBytes(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        value = value switch
        {
            bool => (T)(object)(Random.Next(2) == 1),
            float => (T)(object)(Random.Next(-9999, 9999) / 64f),
            double => (T)(object)(Random.NextDouble() * 1e6 - 5e5),
            _ => value,
        };
        return value switch
        {
            bool flag => flag,
            long or ulong => new JsonObject { ["bigint"] = value.ToString() },
            _ => Convert.ToDouble(value, null),
        };
    }
}
