using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Association;

/// <summary>
/// A rolling map of what has stood still near the sensor: for each square of the obstacle grid, whose it is, how high, and since
/// when. A square is background only while its track stands, so a car that pulls away leaves nothing behind.
/// </summary>
internal sealed class Background(Clusters clusters)
{
    /// <summary>The map wraps around after so many squares, which is 100 m on a road.</summary>
    private const int Side = 512;

    private const int MostTracks = 8192;

    /// <summary>Times are kept in hundredths of a second.</summary>
    private const int Ticks = 100;

    /// <summary>A square is background once it has been held for longer than a walker takes to cross it, and is kept while hidden for a few seconds.</summary>
    private const int Settling = 6 * Ticks / 10, Memory = 3 * Ticks;

    /// <summary>What stands changes so little that each track is recorded once in so many scans.</summary>
    private const int Period = 3;

    /// <summary>How much the top of a square varies with the beams that happen to meet it, m.</summary>
    private const float TopError = 0.25f;

    private readonly Square[] _squares = Prefaulted.Array<Square>(Side * Side);
    private readonly int[] _standing = new int[MostTracks];
    private double _epoch = double.NaN;
    private int _now;

    /// <summary>How far from the sensor the map reaches, m.</summary>
    public float Reach => Side / 2 * clusters.Grid.Pitch;

    /// <summary>Forgets what has stood where, and since when.</summary>
    public void Clear()
    {
        Array.Clear(_squares);
        _epoch = double.NaN;
    }

    /// <summary>Readies the map for a scan, with the tracks as they were before it.</summary>
    public void Begin(double time, ReadOnlySpan<Track> tracks)
    {
        // The count of ticks may wrap round; only differences are used.
        _epoch = double.IsNaN(_epoch) ? time : _epoch;
        _now = unchecked((int)(long)Math.Round((time - _epoch) * Ticks));
        Array.Clear(_standing);
        foreach (var track in tracks)
        {
            if (!track.Motion.IsMoving)
            {
                _standing[track.Key & (MostTracks - 1)] = track.Key;
            }
        }
    }

    /// <summary>The <see cref="Track.Key"/> of the standing track that explains a cell; zero if the cell is new, or higher than what stood there.</summary>
    [MethodImpl(Compile.Inline)]
    public int OwnerOf(in ObstacleCell cell)
    {
        ref readonly var square = ref At(cell, out var place);
        var isHeld = square.Place == place & square.Until - square.Since >= Settling & (uint)(_now - square.Until) < Memory;

        // Without a branch, so that several squares can be on their way from memory at once.
        return square.Owner * (isHeld & cell.Top < square.Top + TopError & _standing[square.Owner & (MostTracks - 1)] == square.Owner ? 1 : 0);
    }

    /// <summary>The share of a cluster that stood there before, judged by a sample of its cells.</summary>
    [MethodImpl(Compile.AtStart)]
    public float ShareOf(int cluster)
    {
        const int Sampled = 8;
        var members = clusters.CellsOf(cluster);
        var cells = clusters.Grid.Cells;
        var explained = 0;
        for (var i = 0; i < Sampled; i++)
        {
            explained += OwnerOf(cells[members[(2 * i + 1) * members.Length / (2 * Sampled)]]) > 0 ? 1 : 0;
        }

        return (float)explained / Sampled;
    }

    /// <summary>Adds the clusters of the tracks that the scan has left standing.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Record(ReadOnlySpan<Track> tracks, Matches matches)
    {
        for (var t = 0; t < tracks.Length; t++)
        {
            if (tracks[t].Motion is { IsMoving: false, Evidence: <= 0 } && tracks[t].Existence.Hits % Period == 1)
            {
                foreach (var cluster in matches.ItemsOf(t))
                {
                    Record(cluster, tracks[t].Key);
                }
            }
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void Record(int cluster, int owner)
    {
        var cells = clusters.Grid.Cells;
        var reachSquared = Reach * Reach;
        foreach (var member in clusters.CellsOf(cluster))
        {
            Cache.FetchLine(At(cells[member], out _));
        }

        foreach (var member in clusters.CellsOf(cluster))
        {
            ref readonly var cell = ref cells[member];
            if (cell.Position.LengthSquared() < reachSquared)
            {
                ref var square = ref At(cell, out var place);
                square = square.Place == place && (uint)(_now - square.Until) < Memory
                    ? new(place, owner, square.Since, _now, float.MaxNative(cell.Top, square.Top - TopError))
                    : new(place, owner, _now, _now, cell.Top);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private ref Square At(in ObstacleCell cell, out int place)
    {
        var (column, row) = clusters.Grid.FixedSquareOf(cell);
        place = (row << 16) + column;
        return ref _squares[(row & (Side - 1)) * Side + (column & (Side - 1))];
    }

    /// <param name="Place">Which of the squares that share this slot it is.</param>
    /// <param name="Owner">The key of the track that last had it.</param>
    /// <param name="Since">When it was first occupied.</param>
    /// <param name="Until">When it last was.</param>
    /// <param name="Top">Above the ground, m.</param>
    private readonly record struct Square(int Place, int Owner, int Since, int Until, float Top);
}
