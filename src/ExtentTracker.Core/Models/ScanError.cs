using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models;

/// <summary>What all of a lidar scan's residuals against a smooth surface are off by together, so that more of them do not average it out.</summary>
internal static class ScanError
{
    /// <summary>From the ego's pose, from timing, and from the misfit of whichever part of the body is in view: m and rad.</summary>
    private const double Offset = 0.03, Twist = 0.02;

    /// <summary>Adds it to a batch that the state has projected itself into, as one of so many batches from the same scan.</summary>
    public static void AddTo(in MeasurementBatch batch, int batches = 1)
    {
        batch.AddSharedNoise(Kinematics.X, batches * Offset * Offset);
        batch.AddSharedNoise(Kinematics.Y, batches * Offset * Offset);
        batch.AddSharedNoise(Kinematics.Z, batches * Offset * Offset);
        batch.AddSharedNoise(Kinematics.Yaw, batches * Twist * Twist);
    }
}
