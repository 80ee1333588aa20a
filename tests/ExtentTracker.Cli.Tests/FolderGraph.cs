using System.Text.RegularExpressions;

namespace ExtentTracker.Cli.Tests;

/// <summary>Which top-level folders of a project refer to which, read from its source. The files beside the project file count as one more folder.</summary>
internal sealed class FolderGraph
{
    private const string Root = "(root)";

    private readonly Dictionary<string, Dictionary<string, string>> _uses = [];

    /// <param name="project">Its root namespace.</param>
    /// <param name="sources">The text of each file, by its path within the project.</param>
    public FolderGraph(string project, Dictionary<string, string> sources)
    {
        var files = sources.Select(file => (Path: file.Key, Folder: FolderOf(file.Key), Code: WithoutProse(file.Value))).ToList();
        foreach (var folder in files.GroupBy(file => file.Folder))
        {
            var types = string.Join('|', folder.SelectMany(file => TypesIn(file.Code)).DefaultIfEmpty("(?!)"));

            // The root namespace is in scope everywhere; a folder's has to be named, in a using directive or before the type.
            var mention = new Regex(folder.Key == Root ? $@"(?<![.\w])({types})\b" : $@"\b{Regex.Escape(project)}\.{folder.Key}\b|(?<![.\w]){folder.Key}\.({types})\b");
            _uses.TryAdd(folder.Key, []);
            foreach (var user in files.Where(file => file.Folder != folder.Key && mention.IsMatch(file.Code)))
            {
                _uses.TryAdd(user.Folder, []);
                _uses[user.Folder].TryAdd(folder.Key, user.Path);
            }
        }
    }

    /// <summary>Each reference that lies on a cycle, with a file that makes it.</summary>
    public IEnumerable<string> Cycles =>
        from folder in _uses
        from use in folder.Value
        where Reaches(use.Key, folder.Key, [])
        select $"{use.Value} refers to {use.Key}";

    public static FolderGraph Read(string folder, bool withRoot = true) => new(
        Path.GetFileName(folder),
        Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Where(path => withRoot || Path.GetDirectoryName(path) != folder).ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText));

    private static string FolderOf(string path) => path.Split('/') is [var folder, _, ..] ? folder : Root;

    private static string WithoutProse(string code) => Regex.Replace(code, @"(?<!\$)""([^""\\\n]|\\.)*""|//.*", "");

    private static IEnumerable<string> TypesIn(string code) =>
        Regex.Matches(code, @"^(?:public|internal) [\w ]*?(?:class|struct|enum|interface|record(?! struct| class)|delegate \S+) (\w+)", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value);

    private bool Reaches(string from, string to, HashSet<string> seen) => from == to || (seen.Add(from) && _uses[from].Keys.Any(next => Reaches(next, to, seen)));
}
