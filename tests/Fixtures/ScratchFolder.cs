namespace ExtentTracker.Tests;

/// <summary>A temporary folder that goes with its test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("extent-tracker-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, byte[] contents)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllBytes(this[name], contents);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
