using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Where a replay's messages go: the pipeline's outputs, and the recorded inputs that are needed to view them.</summary>
internal interface IReplayOutput : IOutputSink
{
    void Begin(IReadOnlyList<Topic> publications);

    /// <summary>Sees each recorded message before the pipeline does, and may hold it back until its time.</summary>
    void Forward(in BagMessage message);
}
