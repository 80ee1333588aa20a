using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ExtentTracker.Core.Dictionaries;

/// <summary>Reads YAML as editors save it: UTF-8, UTF-16 or UTF-32, with any line ends. Aliases and merge keys are resolved.</summary>
internal sealed class YamlReader
{
    public const int MaxBytes = 4 << 20;
    public const int MaxDepth = 32;

    /// <summary>Counted with aliases expanded, so that a walk over the tree is bounded too.</summary>
    public const int MaxValues = 500_000;

    private readonly Dictionary<AnchorName, (YamlValue Value, int Values, int Depth)> _anchors = [];
    private readonly Parser _parser;
    private readonly string _text;
    private readonly string _source;
    private int _values;
    private int _deepest;
    private int _line = 1;

    private YamlReader(string text, string source) => (_parser, _text, _source) = (new Parser(new StringReader(text)), text, source);

    /// <param name="bytes">The file's content.</param>
    /// <param name="source">The file's name, for messages.</param>
    public static YamlValue Read(ReadOnlySpan<byte> bytes, string source) => bytes.Length <= MaxBytes
        ? new YamlReader(Decode(bytes), source).ReadDocument()
        : throw new InputException($"{source} is larger than the limit of {MaxBytes >> 20} MB for a YAML file. Is it the right file?");

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        // Without a byte-order mark, the zeros beside the first (ASCII) character give the encoding away: YAML 1.2, section 5.2.
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, _, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };

        // Pasted text brings no-break spaces, joined files bring inner byte-order marks, and DOS ends a file with Ctrl-Z.
        return encoding.GetString(bytes).Replace("\uFEFF", "", StringComparison.Ordinal).Replace('\u00A0', ' ').TrimEnd('\0', '\u001A');
    }

    private YamlValue ReadDocument()
    {
        var document = new YamlValue(YamlKind.Empty, _source, 1);
        try
        {
            _parser.Consume<StreamStart>();
            while (_parser.TryConsume<DocumentStart>(out _))
            {
                if (ReadValue(1) is { Kind: not YamlKind.Empty } value)
                {
                    document = document.Kind == YamlKind.Empty ? value : throw value.Error("a second YAML document starts here. Join the two, or remove one.");
                }

                _parser.Consume<DocumentEnd>();
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner reports a few malformed inputs by exceptions that are not its own, and have no position.
            var line = error is YamlException { Start.Line: > 1 and var at } ? (int)at : _line;
            if (error.Message.Contains(" tab", StringComparison.Ordinal))
            {
                // The scanner points at the token before the tab.
                line += Math.Max(0, _text.ReplaceLineEndings("\n").Split('\n').Skip(line - 1).ToList().FindIndex(row => row.TrimStart(' ').StartsWith('\t')));
            }

            throw new InputException($"{_source}, line {line}: this is not valid YAML ({error.Message.TrimEnd('.')}). Check brackets and quotes, and indent with spaces, not tabs.", error);
        }

        return document;
    }

    private YamlValue ReadValue(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            _line = (int)alias.Start.Line;
            if (!_anchors.TryGetValue(alias.Value, out var anchored))
            {
                throw Error($"the alias {Spelling.Quote(alias.Value.Value)} has no complete anchor above it. Define it first, or put the text in quotes.");
            }

            Count(anchored.Values, depth + anchored.Depth);
            return anchored.Value;
        }

        var start = _parser.Consume<NodeEvent>();
        var (valuesBefore, deepestBefore) = (_values, _deepest);
        (_line, _deepest) = ((int)start.Start.Line, 0);
        Count(1, depth);
        var value = start switch
        {
            Scalar scalar => ReadScalar(scalar),
            SequenceStart => new YamlValue(YamlKind.List, _source, _line) { Items = ReadItems(depth) },
            _ => new YamlValue(YamlKind.Map, _source, _line) { Entries = ReadEntries(depth) },
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (value, _values - valuesBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return value;
    }

    private YamlValue ReadScalar(Scalar scalar)
    {
        if (scalar.Value.Contains('\uFFFD', StringComparison.Ordinal))
        {
            throw Error($"{Spelling.Quote(scalar.Value)} has characters of an unknown encoding. Save the file as UTF-8.");
        }

        var isQuoted = scalar.Style != ScalarStyle.Plain;
        return !isQuoted && scalar.Value is "" or "~" or "null" or "Null" or "NULL"
            ? new YamlValue(YamlKind.Empty, _source, _line)
            : new YamlValue(YamlKind.Scalar, _source, _line) { Text = scalar.Value, IsQuoted = isQuoted };
    }

    private List<YamlValue> ReadItems(int depth)
    {
        var items = new List<YamlValue>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth + 1));
        }

        return items;
    }

    private List<(YamlValue Key, YamlValue Value)> ReadEntries(int depth)
    {
        List<(YamlValue Key, YamlValue Value)> entries = [], merged = [];
        var lines = new Dictionary<string, int>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (ReadValue(depth + 1), ReadValue(depth + 1));
            if (key is { Text: "<<", IsQuoted: false })
            {
                merged.AddRange(value.Items.Prepend(value).SelectMany(map => map.Entries));
            }
            else if (lines.TryAdd(key.AsText("a key"), key.Line))
            {
                entries.Add((key, value));
            }
            else
            {
                throw key.Error($"the key {Spelling.Quote(key.Text)} is already given on line {lines[key.Text.Trim()]}. Remove one.");
            }
        }

        entries.AddRange(merged.Where(entry => lines.TryAdd(entry.Key.Text, entry.Key.Line)));
        return entries;
    }

    private void Count(int values, int depth)
    {
        (_values, _deepest) = (_values + values, Math.Max(_deepest, depth));
        if (depth > MaxDepth)
        {
            throw Error($"values are nested deeper than the limit of {MaxDepth} levels. Flatten them.");
        }

        if (_values > MaxValues)
        {
            throw Error($"with its aliases expanded, the file has more than the limit of {MaxValues} values. Shorten it.");
        }
    }

    private InputException Error(string message) => new($"{_source}, line {_line}: {message}");
}
