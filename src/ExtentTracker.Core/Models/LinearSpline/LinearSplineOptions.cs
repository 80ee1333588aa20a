using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Core.Models.LinearSpline;

internal sealed record LinearSplineOptions
{
    [Parameter("dictionary", "The shapes that objects are classified among: road_users, aircraft, or the path of a dictionary file.")]
    public string Dictionary { get; init; } = "road_users";

    private ShapeDictionary? FromFile { get; init; }

    /// <summary>The dictionary in use. One in a file needs <see cref="Load"/> first.</summary>
    public ShapeDictionary GetDictionary() => FromFile ?? ShapeDictionary.BuiltIn(Dictionary);

    /// <summary>These options with <see cref="Dictionary"/> read, if it is a path; the core opens no files itself.</summary>
    public LinearSplineOptions Load(Func<string, byte[]> readFile) =>
        this with { FromFile = ShapeDictionary.IsBuiltIn(Dictionary) ? null : DictionaryFormat.Read(readFile(Dictionary), Dictionary) };
}
