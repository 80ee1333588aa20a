namespace ExtentTracker.Core.Classification;

internal sealed record ClassificationOptions
{
    public const string ModelParameter = "classification.model";

    [Parameter(ModelParameter, "How classes are told apart: built_in, or the path of a file that fit-classes wrote.")]
    public string Model { get; init; } = ClassModel.BuiltInName;

    [Parameter("classification.excluded", "Classes that do not occur here. Nothing is given their name or their size.")]
    public string[] Excluded { get; init; } = [];

    /// <summary>Takes the place of the built-in model.</summary>
    public ClassModel? Fitted { get; init; }

    /// <summary>These options with <see cref="Model"/> read, if it is a path; the core opens no files itself.</summary>
    public ClassificationOptions Load(Func<string, byte[]> readFile) =>
        this with { Fitted = IsBuiltIn(Model) ? null : ClassModelReader.Read(readFile(Model), Model) };

    public static bool IsBuiltIn(string name) => name.Equals(ClassModel.BuiltInName, StringComparison.OrdinalIgnoreCase);
}
