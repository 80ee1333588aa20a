using System.Text.RegularExpressions;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Cli.Replay;

/// <summary>Writes each road user's final surface and its gathered returns as two PLY files.</summary>
internal sealed partial class ShapeFiles(string folder, OutputFiles outputs)
{
    /// <summary>Whether a file is of the kind that this writes, and so may be replaced.</summary>
    public static bool IsOwn(string name) => OwnName().IsMatch(name);

    public void Write(LearnedShape shape)
    {
        // A dictionary may name a class anything, a path included.
        var stem = $"{shape.Id}-{string.Concat(shape.Class.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'))}";
        outputs.WriteInto(Path.Combine(folder, $"{stem}-surface.ply"), Ply.Of(shape.Final.Vertices, shape.Final.Triangles));
        outputs.WriteInto(Path.Combine(folder, $"{stem}-returns.ply"), Ply.Of(shape.Returns, []));
    }

    [GeneratedRegex(@"^\d+-\w*-(surface|returns)\.ply$")]
    private static partial Regex OwnName();
}
