using System.Collections;
using System.Text;
using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Ros.Parameters;

/// <summary>
/// The node's parameter values. From weakest to strongest they come from the defaults, the preset, replay's suggestions,
/// and the user, whose latest word holds. A refused value changes nothing.
/// </summary>
internal sealed class ParameterSet(NodeOptions? start = null)
{
    private const string DictionaryParameter = "dictionary";

    private readonly Dictionary<ParameterDeclaration, object> _given = [];
    private readonly Dictionary<ParameterDeclaration, object> _suggested = [];
    private readonly List<string> _ignored = [];
    private readonly List<string> _assumed = [];
    private readonly Lock _changing = new();
    private volatile NodeOptions _options = start ?? new();

    /// <summary>An immutable snapshot, replaced on each change.</summary>
    public NodeOptions Options => _options;

    /// <summary>What was passed over because it may be meant for other nodes.</summary>
    public IReadOnlyList<string> Ignored => _ignored;

    /// <summary>The files for which replay had to guess which node it stands for.</summary>
    public IReadOnlyList<string> Assumed => _assumed;

    public object Get(string name) => ParameterTable.Named(name).In(Options);

    /// <summary>Whether the user gave a value.</summary>
    public bool IsSet(string name) => _given.ContainsKey(ParameterTable.Named(name));

    public void Set(string name, object value) => Assign(_given, ParameterTable.Named(name), value);

    /// <summary>Sets a value that holds only where the user gives none.</summary>
    public void Suggest(string name, object value) => Assign(_suggested, ParameterTable.Named(name), value);

    /// <summary>Puts a class model that has no file in the place of the present one, until a preset or a model is set.</summary>
    public void Use(ClassModel model) =>
        _options = Options with { Tracker = Options.Tracker with { Classification = Options.Tracker.Classification with { Fitted = model } } };

    /// <summary>Takes <c>name:=value</c>, with the value in YAML.</summary>
    public void Override(string assignment)
    {
        if (assignment.Split(":=", 2, StringSplitOptions.TrimEntries) is not [var name, var text])
        {
            throw new InputException($"A parameter is set by name:=value, but {Spelling.Quote(assignment)} has no ':='.");
        }

        var isYaml = text is ['[' or '"' or '\'', ..];
        Set(name, isYaml ? ParameterFile.ValueOf(YamlReader.Read(Encoding.UTF8.GetBytes(text), $"the value of {Spelling.Quote(name)}"), name) : text);
    }

    /// <summary>As <see cref="Override"/>, for a value that a launch file may be giving to all of its nodes: an unknown name is only noted.</summary>
    public void OverrideIfKnown(string assignment)
    {
        if (assignment.Split(":=", 2, StringSplitOptions.TrimEntries) is [var name, _] && ParameterTable.Find(name) is null)
        {
            _ignored.Add(ParameterTable.Unknown(name));
        }
        else
        {
            Override(assignment);
        }
    }

    /// <param name="path">A ROS 2 parameter file.</param>
    /// <param name="node">The running node's full name. Without one, as in replay, no other node can be meant, and every unknown key is refused.</param>
    public void LoadFile(string path, string? node = null)
    {
        var document = YamlReader.Read(ParameterFile.ReadBytes(path, "parameter file"), path);
        var choice = ParameterFile.SectionsFor(document, node);
        var entries = choice.Chosen.SelectMany(section => section.Entries).ToList();
        _ignored.AddRange(choice.PassedOver.Select(section => $"{path} has a section for {Spelling.Quote(section.Name)}, but this node is {node ?? choice.AssumedNode ?? "/" + ParameterSection.DefaultNode}."));
        if (choice.AssumedNode is not null)
        {
            _assumed.Add($"{path} is read as by {Spelling.Quote(choice.AssumedNode)}.");
        }

        if (entries.Count == 0 && choice.PassedOver.Count == 0)
        {
            _ignored.Add($"{path} has no parameters for {node ?? "the tracker"}.");
        }

        foreach (var entry in entries)
        {
            if (entry.IsShared && node is not null && ParameterTable.Find(entry.Name) is null)
            {
                _ignored.Add(entry.Key.Error(ParameterTable.Unknown(entry.Name)).Message);
            }
            else
            {
                Load(entry, Path.GetDirectoryName(path) ?? "");
            }
        }
    }

    /// <summary>Changes parameters of the running node, all or none, from any thread. Returns the reason for a refusal, or null.</summary>
    public string? TryChange(IEnumerable<KeyValuePair<string, object>> changes)
    {
        lock (_changing)
        {
            try
            {
                var (options, accepted) = (Options, new List<(ParameterDeclaration, object)>());
                foreach (var (name, value) in changes)
                {
                    var parameter = ParameterTable.Named(name);
                    var changed = parameter.With(options, value);
                    if (parameter.IsLive)
                    {
                        options = changed;
                        accepted.Add((parameter, value));
                    }
                    else if (!StructuralComparisons.StructuralEqualityComparer.Equals(parameter.In(changed), parameter.In(options)))
                    {
                        return $"{parameter.Name} is read only at start-up. Set it in a parameter file or with -p, and restart the node.";
                    }
                }

                accepted.ForEach(change => _given[change.Item1] = change.Item2);
                _options = options;
                return null;
            }
            catch (InputException refusal)
            {
                return refusal.Message;
            }
        }
    }

    private static NodeOptions WithFilesRead(NodeOptions options) => options with
    {
        Tracker = options.Tracker with
        {
            LinearSpline = options.Tracker.LinearSpline.Load(path => ParameterFile.ReadBytes(path, "shape dictionary")),
            Classification = options.Tracker.Classification.Load(path => ParameterFile.ReadBytes(path, "class model")),
        },
    };

    private static bool NamesFile(ParameterDeclaration parameter, string value) => parameter.Name switch
    {
        DictionaryParameter => !ShapeDictionary.IsBuiltIn(value),
        ClassificationOptions.ModelParameter => !ClassificationOptions.IsBuiltIn(value),
        _ => false,
    };

    private void Load(ParameterEntry entry, string folder)
    {
        var parameter = ParameterTable.Find(entry.Name) ?? throw entry.Key.Error(ParameterTable.Unknown(entry.Name));
        var value = parameter.IsList && entry.Yaml.Kind == YamlKind.Empty ? ""
            : entry.Yaml.Kind is YamlKind.Empty or YamlKind.Map ? throw entry.Key.Error($"{parameter.Name} needs a value after its colon.")
            : entry.Value;
        if (value is string file && NamesFile(parameter, file) && File.Exists(Path.Combine(folder, file)))
        {
            value = Path.Combine(folder, file);
        }

        try
        {
            Assign(_given, parameter, value);
        }
        catch (InputException refusal)
        {
            throw entry.Key.Error(refusal.Message);
        }
    }

    private void Assign(Dictionary<ParameterDeclaration, object> layer, ParameterDeclaration parameter, object value)
    {
        lock (_changing)
        {
            var changed = parameter.With(Options, value);
            if (parameter.Name is DictionaryParameter or ClassificationOptions.ModelParameter)
            {
                changed = WithFilesRead(changed);
            }

            layer[parameter] = value;
            if (layer == _given || !_given.ContainsKey(parameter))
            {
                _options = parameter.Name == Presets.Parameter ? OnPreset(changed.Preset) : changed;
            }
        }
    }

    private NodeOptions OnPreset(string preset) => WithFilesRead(Presets.Read(preset)
        .Select(entry => KeyValuePair.Create(ParameterTable.Named(entry.Name), entry.Value))
        .Concat(_suggested)
        .Concat(_given)
        .Aggregate(new NodeOptions(), (options, entry) => entry.Key.With(options, entry.Value)));
}
