using ExtentTracker.Core;
using ExtentTracker.Core.Models;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Frames;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Input;
using ExtentTracker.Ros.Output;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Startup;

/// <summary>
/// Leaves the real scans nothing to compile. The rehearsal reaches generic code and libraries, which only running can. The
/// precompiler reaches what no made-up scene is sure to, such as the splitting of a merged cluster.
/// </summary>
internal static class WarmUp
{
    /// <summary>A type from each folder of this assembly that a scan passes through.</summary>
    private static readonly Type[] Stages = [typeof(Pipeline), typeof(ProcessedScan), typeof(Sensor), typeof(SweepDecoder), typeof(Locator), typeof(ScanQueue), typeof(Outputs), typeof(WarningLog)];

    private static readonly Precompiler Precompiler = new();

    /// <summary>Starts on the default set-up, while the caller reads its parameters and opens its input.</summary>
    public static void Begin() => Precompiler.Begin(TypesFor(new()));

    /// <summary>Rehearses on the tracker that will be used, which also brings its buffers into memory, and leaves it as new.</summary>
    public static Tracker Prepare(Tracker tracker, PublishOptions publish)
    {
        Rehearsal.Run(tracker, publish);
        tracker.Renew();
        Precompiler.Finish(TypesFor(tracker.Options));
        return tracker;
    }

    /// <summary>Compiles the caller's own code through which scans come and go: the folders of these types.</summary>
    public static void CompileFoldersOf(params Type[] types) => Precompiler.Finish(types.SelectMany(FolderOf));

    /// <summary>All of the tracker but the folders of the models that it will not run, and the pipeline's stages. Lazy, so that the reflection falls to the helpers too.</summary>
    private static IEnumerable<Type> TypesFor(TrackerOptions options)
    {
        var idle = ModelKind.All.Except(ModelKind.UsedBy(options)).Select(kind => kind.Type.Namespace).ToArray();
        foreach (var type in typeof(Tracker).Assembly.GetTypes().Where(type => !idle.Contains(type.Namespace)).Concat(Stages.SelectMany(FolderOf)))
        {
            yield return type;
        }
    }

    private static IEnumerable<Type> FolderOf(Type member) => member.Assembly.GetTypes().Where(type => type.Namespace == member.Namespace);
}
