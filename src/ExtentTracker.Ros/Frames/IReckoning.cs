using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Sensors;

namespace ExtentTracker.Ros.Frames;

/// <summary>Finds the ego's motion from the scans themselves. The fixed frame is where it started.</summary>
internal interface IReckoning
{
    /// <summary>Of the frame that the sensors are mounted in, at the latest scan's stamp.</summary>
    FrameMotion Body { get; }

    /// <summary>An upright frame in that one, if that one turned out not to be upright itself.</summary>
    Pose? Upright { get; }

    void Forget();

    /// <summary>Moves on to a scan's stamp, and learns from it. Returns whether the poses given before have turned out to be wrong.</summary>
    /// <param name="scan">With its points in its sensor's frame.</param>
    /// <param name="sensor">Its mounting.</param>
    /// <param name="ego">The base frame's; null if tf gives the sensor no mounting.</param>
    /// <param name="objects">As tracked up to the scan before.</param>
    bool Advance(PendingScan scan, Pose sensor, Pose? ego, IReadOnlyList<TrackedObject> objects);
}
