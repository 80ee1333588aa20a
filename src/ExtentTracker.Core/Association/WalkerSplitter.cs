using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Association;

/// <summary>Gives each person a cluster of their own, whether or not they have a track yet.</summary>
internal sealed class WalkerSplitter(Clusters clusters, Background background)
{
    private readonly HeadFinder _heads = new(clusters);
    private readonly TrunkFinder _trunks = new(clusters);
    private readonly List<Figure> _figures = new(64);
    private readonly List<int> _labels = new(ObstacleGrid.TypicalCells), _vehicles = new(1024), _groups = new(1024), _holders = new(1024);

    public void Split(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates, ScanHistory history, Matches matches)
    {
        NoteRoadUsers(tracks);
        _holders.Clear();
        for (int c = 0, count = clusters.Count; c < count; c++)
        {
            _figures.Clear();
            var heads = _heads.Find(c, history.Current);
            var trunks = _trunks.Find(c, history.Current);
            foreach (var figure in trunks.Length > heads.Length ? trunks : heads)
            {
                // A head in a vehicle's box is its driver's, unless someone has walked there.
                var vehicle = Holder(_vehicles, gates, figure);
                if (vehicle < 0 || (!tracks[vehicle].Motion.IsMoving && IsWalker(tracks, gates, figure)))
                {
                    _figures.Add(figure);
                }
                else if (tracks[vehicle].Motion.IsAtRest && HasArrived(figure, history))
                {
                    _figures.Add(figure with { HasArrived = true });
                }
            }

            if (_figures.Count > 0)
            {
                Divide(c, CollectionsMarshal.AsSpan(_figures));
                NoteGroup(gates, matches);
            }
        }
    }

    /// <summary>The first of some tracks in whose box a figure stands; -1 for none.</summary>
    private static int Holder(List<int> tracks, ReadOnlySpan<Gate> gates, in Figure figure)
    {
        foreach (var t in tracks)
        {
            if (gates[t].Outside(figure.Position, 0) == default)
            {
                return t;
            }
        }

        return -1;
    }

    /// <summary>Whether a figure is where someone was predicted who has come there on foot.</summary>
    private bool IsWalker(ReadOnlySpan<Track> tracks, ReadOnlySpan<Gate> gates, in Figure figure) =>
        Holder(_groups, gates, figure) is >= 0 and var t && tracks[t] is { IsOnFoot: true, Motion.IsMoving: true };

    /// <summary>Whether beams have lately passed where it stands, below a car's windows. A box that has grown round someone beside it says nothing against that.</summary>
    private bool HasArrived(in Figure figure, ScanHistory history) =>
        history.WasFree(figure.Position.Widen().WithZ(clusters.Grid.Cells[figure.Summit].Ground + EndFinder.Waist), Figure.Radius);

    private void NoteRoadUsers(ReadOnlySpan<Track> tracks)
    {
        _vehicles.Clear();
        _groups.Clear();
        for (var t = 0; t < tracks.Length; t++)
        {
            if (tracks[t] is { Class: { IsVehicle: true, Best: > 0 }, MayBeAbreast: false } || tracks[t].Motion.TopSpeed > RoadUserSpeeds.Running)
            {
                _vehicles.Add(t);
            }
            else if (tracks[t].HasBody)
            {
                _groups.Add(t);
            }
        }
    }

    /// <summary>A track that holds two figures, of one cluster or of several, has followed a group.</summary>
    private void NoteGroup(ReadOnlySpan<Gate> gates, Matches matches)
    {
        foreach (var figure in _figures)
        {
            var holder = Holder(_groups, gates, figure);
            if (holder >= 0 && _holders.Contains(holder))
            {
                matches.Divide(holder);
            }

            _holders.Add(holder);
        }
    }

    private void Divide(int cluster, ReadOnlySpan<Figure> figures)
    {
        var cells = clusters.Grid.Cells;
        var isCompact = clusters[cluster].Diagonal < Figure.WithBicycle;
        var rest = figures.Length;
        _labels.Clear();
        foreach (var member in clusters.CellsOf(cluster))
        {
            ref readonly var cell = ref cells[member];
            var nearest = Nearest(figures, cell.Position);
            var figure = figures[nearest];

            // In a small cluster, what is low enough and was not there before goes along with the person.
            var isCarried = isCompact && figure.MayCarry(cell) && !StoodApart(cell, figure);
            _labels.Add(figure.Holds(cell) || isCarried ? nearest : rest);
        }

        var first = clusters.Count;
        clusters.Split(cluster, CollectionsMarshal.AsSpan(_labels), rest + 1);
        for (var i = 0; i < figures.Length; i++)
        {
            clusters.MarkFigure(first + i);
            if (figures[i].HasArrived)
            {
                clusters.MarkArrival(first + i);
            }
        }
    }

    /// <summary>Whether a cell is background, and the place of the head is not the same thing's.</summary>
    private bool StoodApart(in ObstacleCell cell, in Figure figure) =>
        background.OwnerOf(cell) is > 0 and var owner && owner != background.OwnerOf(clusters.Grid.Cells[figure.Summit]);

    private static int Nearest(ReadOnlySpan<Figure> figures, Vector2 position)
    {
        var nearest = 0;
        for (var i = 1; i < figures.Length; i++)
        {
            nearest = Vector2.DistanceSquared(position, figures[i].Position) < Vector2.DistanceSquared(position, figures[nearest].Position) ? i : nearest;
        }

        return nearest;
    }
}
