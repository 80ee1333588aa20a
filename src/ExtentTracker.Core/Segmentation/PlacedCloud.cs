using System.Numerics;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A deskewed scan in its original order: the fixed frame's axes, about the sensor's position at the scan's time.</summary>
internal sealed class PlacedCloud
{
    /// <summary>Room is made in advance for this many points: a 128-ring lidar at 1,024 firings, and some.</summary>
    public const int Typical = 150_000;

    public PlacedCloud() => Reserve(Typical);

    public int Count { get; private set; }

    public float[] X { get; private set; } = [];

    public float[] Y { get; private set; } = [];

    public float[] Z { get; private set; } = [];

    /// <summary><see cref="PolarLayout.NoCell"/> for a dropped point.</summary>
    public int[] GroundCell { get; private set; } = [];

    /// <summary>The scan itself, if its points have times of their own.</summary>
    public PointBuffer? Times { get; set; }

    public void Resize(int count)
    {
        Count = count;
        if (count + Vector<float>.Count > X.Length)
        {
            Reserve(count + count / 4 + Vector<float>.Count);
        }
    }

    private void Reserve(int count)
    {
        (X, Y, Z) = (Prefaulted.Array<float>(count), Prefaulted.Array<float>(count), Prefaulted.Array<float>(count));
        GroundCell = Prefaulted.Array<int>(count);
    }
}
