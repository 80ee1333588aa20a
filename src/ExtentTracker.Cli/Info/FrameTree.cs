using ExtentTracker.Bags.Replaying;

namespace ExtentTracker.Cli.Info;

/// <summary>Draws tf as lines of text, each frame indented beneath its parent.</summary>
internal static class FrameTree
{
    // More than a humanoid robot has. Beyond it, frames are some program's detections.
    private const int MostLines = 200;

    public static IEnumerable<string> Draw(IReadOnlyList<FrameLink> links)
    {
        var children = links.OrderByDescending(link => link.Frame, StringComparer.Ordinal).ToLookup(link => link.Parent);
        var waiting = new Stack<(FrameLink Link, int Depth)>(children[null].Select(root => (root, 0)));
        for (var lines = 0; lines < MostLines && waiting.TryPop(out var next); lines++)
        {
            yield return new string(' ', 2 * next.Depth) + next.Link.Frame + NoteOn(next.Link);
            foreach (var child in children[next.Link.Frame])
            {
                waiting.Push((child, next.Depth + 1));
            }
        }

        if (links.Count > MostLines)
        {
            yield return $"and {links.Count - MostLines} more, which --json lists";
        }
    }

    private static string NoteOn(FrameLink link) => link.Parent is null ? "" : link.IsStatic ? "  (static)" : link.Moves ? "  (on /tf, moves)" : "  (on /tf)";
}
