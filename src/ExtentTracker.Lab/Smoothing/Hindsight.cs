using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>What is known of an object once all of a piece of its track has been seen.</summary>
internal readonly record struct Hindsight
{
    /// <summary>The tracker's last id for it; zero if it never confirmed it.</summary>
    public long Id { get; init; }

    /// <summary>An index into the tracker's classes; 0 is unknown.</summary>
    public int Class { get; init; }

    /// <summary>The best box that it had, in its steady frame.</summary>
    public Cuboid Box { get; init; }

    /// <summary>How much that box and class rest on.</summary>
    public double Weight { get; init; }

    /// <summary>The obstacle cells of its fullest view.</summary>
    public int MostCells { get; init; }

    public double Existence { get; init; }

    public double LastSeen { get; init; }

    public bool IsMover { get; init; }

    public bool IsFrontKnown { get; init; }

    public bool IsRoadUser => Id > 0 && (Class > 0 || IsMover);
}

/// <summary>All that hindsight has of a piece of a track, or of a chain of them, under its number.</summary>
internal sealed record Dossier(long Key, Hindsight Hindsight, string Model, LearnedShape? Shape)
{
    public static Dossier ReadFrom(Spool spool) => new(spool.Read<long>(), spool.Read<Hindsight>(), spool.ReadText(), spool.Read<bool>() ? ReadShape(spool) : null);

    public void WriteTo(Spool spool)
    {
        spool.Write(Key);
        spool.Write(Hindsight);
        spool.WriteText(Model);
        spool.Write(Shape is not null);
        if (Shape is null)
        {
            return;
        }

        spool.WriteList(Shape.Stages, stage =>
        {
            spool.Write(stage.Stamp);
            spool.WriteText(stage.Model);
            spool.Write(stage.Placement);
            spool.Write(stage.Size);
            spool.WriteArray<Vec3>(stage.Vertices);
            spool.WriteArray<int>(stage.Triangles);
            spool.Write(stage.Returns);
        });
        spool.Write(Shape.FinalIndex);
        spool.WriteArray<Vec3>(Shape.Returns);
    }

    private static LearnedShape ReadShape(Spool spool) => new([.. spool.ReadList(() => ReadStage(spool))], spool.Read<int>(), spool.ReadArray<Vec3>());

    private static ShapeStage ReadStage(Spool spool) =>
        new(spool.Read<long>(), spool.ReadText(), spool.Read<Placement>(), spool.Read<Vec3>(), spool.ReadArray<Vec3>(), spool.ReadArray<int>()) { Returns = spool.Read<int>() };
}
