using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Writes a tracks file, each scan in one write.</summary>
internal interface ITracksWriter : IDisposable
{
    /// <summary>Adds the objects of the scan whose header stamp, in ns, is given, and where the ego was.</summary>
    void Write(long stamp, string frameId, Pose ego, IReadOnlyList<TrackedObject> objects);
}
