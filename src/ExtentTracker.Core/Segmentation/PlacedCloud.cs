using System.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A deskewed scan in its original order: the fixed frame's axes, about the sensor's position at the scan's time.</summary>
internal sealed class PlacedCloud
{
    public int Count { get; private set; }

    public float[] X { get; private set; } = [];

    public float[] Y { get; private set; } = [];

    public float[] Z { get; private set; } = [];

    /// <summary><see cref="PolarLayout.NoCell"/> for a dropped point.</summary>
    public int[] GroundCell { get; private set; } = [];

    /// <summary><see cref="PolarLayout.NoPixel"/> for a dropped point.</summary>
    public int[] Pixel { get; private set; } = [];

    /// <summary>Range in the ground plane from where the sensor was at the point's own time.</summary>
    public int[] Centimetres { get; private set; } = [];

    public void Resize(int count)
    {
        Count = count;
        if (count + Vector<float>.Count > X.Length)
        {
            var capacity = count + count / 4 + Vector<float>.Count;
            (X, Y, Z) = (new float[capacity], new float[capacity], new float[capacity]);
            (GroundCell, Pixel, Centimetres) = (new int[capacity], new int[capacity], new int[capacity]);
        }
    }
}
