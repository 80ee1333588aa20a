using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Gathering;

/// <summary>An object's surface at one time.</summary>
/// <param name="Stamp">Of the scan, ns.</param>
/// <param name="Model">The model that had learned it.</param>
/// <param name="Placement">Of its box.</param>
/// <param name="Size">Of that box.</param>
/// <param name="Vertices">In the frame of that box.</param>
/// <param name="Triangles">Three vertex indices for each.</param>
internal sealed record ShapeStage(long Stamp, string Model, Placement Placement, Vec3 Size, Vec3[] Vertices, int[] Triangles)
{
    /// <summary>How many of the gathered returns there were by then.</summary>
    public int Returns { get; init; }
}

/// <summary>All that was learned of one road user's or mover's shape. Placements and returns are in the frame of the final stage's box.</summary>
/// <param name="Stages">In order of time.</param>
/// <param name="FinalIndex">The stage that is the best surface it had.</param>
/// <param name="Returns">In the order in which they were first seen.</param>
internal sealed record LearnedShape(ShapeStage[] Stages, int FinalIndex, Vec3[] Returns)
{
    public long Id { get; init; }

    public string Class { get; init; } = "unknown";

    public bool HasMoved { get; init; }

    public ShapeStage Final => Stages[FinalIndex];
}
