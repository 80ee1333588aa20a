using ExtentTracker.Core;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Writes a tracks file, each scan in one write.</summary>
internal interface ITracksWriter : IDisposable
{
    /// <summary>Adds the objects of the scan whose header stamp, in ns, is given.</summary>
    void Write(long stamp, string frameId, IReadOnlyList<TrackedObject> objects);
}
