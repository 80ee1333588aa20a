using System.Numerics;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A return above the ground, about the sensor's position, <paramref name="Time"/> seconds after the scan's time.</summary>
internal readonly record struct ObstaclePoint(float X, float Y, float Z, float Time);

/// <summary>One occupied square of the obstacle grid: the unit that is clustered, split and joined.</summary>
internal struct ObstacleCell
{
    /// <summary>The mean of its points, about the sensor's position.</summary>
    public Vector2 Position;

    public float Time;

    /// <summary>The ground under it, relative to the sensor.</summary>
    public float Ground;

    /// <summary>Its lowest and highest return above the ground, leaving out what hangs over it.</summary>
    public float Bottom, Top;

    /// <summary>Its run in <see cref="SquareSort.Order"/>.</summary>
    public int First, Count;

    /// <summary>Row times the grid's width, plus column.</summary>
    public int Square;

    /// <summary>Whether it holds only a crown, a sign or a bridge, or is airborne. Such a cell joins no cluster.</summary>
    public bool IsOverhead;

    /// <summary>Whether it holds only a flake or a drop.</summary>
    public bool IsAirborne;
}
