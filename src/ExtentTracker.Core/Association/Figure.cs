using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core.Association;

/// <summary>Where someone stands, about the sensor, how tall they are, m, and their highest cell.</summary>
internal readonly record struct Figure(Vector2 Position, float Top, int Summit)
{
    /// <summary>From the middle of the head to the elbows and the feet, m.</summary>
    public const float Radius = 0.42f;

    /// <summary>Across a trunk seen from the side, m.</summary>
    public const float Narrowest = 0.25f;

    /// <summary>From the top of the head down to the shoulders, m.</summary>
    public const float Head = 0.22f;

    /// <summary>From the top of the head down to the chest: the least that must show, m.</summary>
    public const float Bust = 0.5f;

    /// <summary>A tall adult with a hat, m.</summary>
    public const float Tallest = 2.05f;

    /// <summary>What a rider sits on, or a walker pushes, lies within this diagonal, m.</summary>
    public const float WithBicycle = 2.3f;

    /// <summary>From the middle of the head to an outstretched hand, m.</summary>
    private const float Reach = 0.7f;

    /// <inheritdoc cref="Cluster.HasArrived"/>
    public bool HasArrived { get; init; }

    public bool Holds(in ObstacleCell cell) => cell.Top < Top + Head && Vector2.DistanceSquared(cell.Position, Position) < Radius * Radius;

    /// <summary>The same for a vector of cells.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector<int> Holds(CellLanes cells) => cells.Top.Below(Top + Head) & cells.DistanceSquared(Position).Below(Radius * Radius);

    /// <summary>A rucksack or a rider's back may be as high as the head. What is beyond reach and as high as the shoulders is someone else.</summary>
    public bool MayCarry(in ObstacleCell cell) => cell.Top < (Vector2.Distance(cell.Position, Position) > Reach ? Top - Head : Top + Head);
}
