using ExtentTracker.Core;

namespace ExtentTracker.Lab.Evaluation;

/// <summary>The labels that lie in a bag's folder.</summary>
internal static class TruthFile
{
    public const string Name = "truth.jsonl";

    /// <summary>A label is that of the scan whose stamp is this near, s.</summary>
    private const double StampTolerance = 0.005;

    public static List<ObjectFrame> Read(string folder, Action<string> warn) => Path.Combine(folder, Name) is var path && File.Exists(path)
        ? TracksReader.Read(path, warn)
        : throw new InputException($"{folder} has no {Name}. Give a bag folder with its labels in that file, as `import kitti --truth` writes them.");

    /// <summary>The labels of the scan with a stamp in nanoseconds, if it has any.</summary>
    public static ObjectFrame? At(List<ObjectFrame> truth, long stamp) => truth.Find(frame => Math.Abs(frame.Stamp - stamp / 1e9) < StampTolerance);
}
