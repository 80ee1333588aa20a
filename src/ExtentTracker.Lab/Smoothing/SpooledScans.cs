using System.Numerics;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>When and where a published scan was.</summary>
/// <param name="Stamp">Of its header, ns.</param>
/// <param name="Time">On the tracker's clock, s.</param>
/// <param name="Ego">In the fixed frame.</param>
/// <param name="Frame">The pose there of the frame that was tracked in.</param>
/// <param name="IsFresh">Whether the tracker had started afresh, so that nothing before the scan bears on it.</param>
internal readonly record struct Moment(long Stamp, double Time, Pose Ego, Pose Frame, bool IsFresh);

/// <summary>A scan as the tracker left it. The outlines follow each other in the order of the sightings, each about its box's centre.</summary>
internal sealed record TrackedScan(Moment Moment, string FrameId, Sighting[] Sightings, Vector2[] Outlines, Occupancy Occupancy)
{
    /// <summary>Of the pieces that are in no later scan.</summary>
    public List<Dossier> Endings { get; init; } = [];

    public static TrackedScan ReadFrom(Spool spool) => new(
        spool.Read<Moment>(),
        spool.ReadText(),
        spool.ReadArray<Sighting>(),
        spool.ReadArray<Vector2>(),
        new(spool.Read<Vec3>(), spool.Read<double>(), spool.ReadArray<Occupancy.Cell>()))
    { Endings = spool.ReadList(() => Dossier.ReadFrom(spool)) };

    public void PushTo(Spool spool)
    {
        spool.Write(Moment);
        spool.WriteText(FrameId);
        spool.WriteArray<Sighting>(Sightings);
        spool.WriteArray<Vector2>(Outlines);
        spool.Write(Occupancy.Origin);
        spool.Write(Occupancy.CellSize);
        spool.WriteArray<Occupancy.Cell>(Occupancy.Cells);
        spool.WriteList(Endings, dossier => dossier.WriteTo(spool));
        spool.Push();
    }
}

/// <summary>A chain at one scan, by that scan and all later ones.</summary>
/// <param name="Chain">Its key.</param>
/// <param name="Course">Filtered backwards.</param>
/// <param name="IsEvident">Whether the scan shows it.</param>
/// <param name="MovesAt">The time at which the tracker next called it moving.</param>
/// <param name="Mode">As the tracker had it.</param>
/// <param name="Relevance">The same.</param>
internal readonly record struct Link(long Chain, Course Course, bool IsEvident, double MovesAt, TrackMode Mode, float Relevance);

/// <summary>What never was a road user or a mover, under the tracker's id. It stays as each scan showed it.</summary>
internal sealed record Structure(long Id, double Existence, string Model, Sighting Sighting, Vector2[] Outline);

/// <summary>A scan as the backward pass left it.</summary>
internal sealed record LinkedScan(Moment Moment, string FrameId, Link[] Links, List<Structure> Structures)
{
    /// <summary>Of the chains that are in no earlier scan.</summary>
    public List<Dossier> Openings { get; init; } = [];

    public static LinkedScan ReadFrom(Spool spool) => new(
        spool.Read<Moment>(),
        spool.ReadText(),
        spool.ReadArray<Link>(),
        spool.ReadList(() => new Structure(spool.Read<long>(), spool.Read<double>(), spool.ReadText(), spool.Read<Sighting>(), spool.ReadArray<Vector2>())))
    { Openings = spool.ReadList(() => Dossier.ReadFrom(spool)) };

    public void PushTo(Spool spool)
    {
        spool.Write(Moment);
        spool.WriteText(FrameId);
        spool.WriteArray<Link>(Links);
        spool.WriteList(Structures, structure =>
        {
            spool.Write(structure.Id);
            spool.Write(structure.Existence);
            spool.WriteText(structure.Model);
            spool.Write(structure.Sighting);
            spool.WriteArray<Vector2>(structure.Outline);
        });
        spool.WriteList(Openings, dossier => dossier.WriteTo(spool));
        spool.Push();
    }
}
