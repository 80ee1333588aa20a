using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Segmentation;

namespace ExtentTracker.Core.Association;

/// <summary>
/// A planar lidar at shin height sees a person as two clusters, of which one stands while the other swings. This makes one
/// cluster of two legs that are each other's nearest, unless one of them was standing there by itself before.
/// </summary>
internal sealed class LegPairer(Clusters clusters, Background background)
{
    /// <summary>The widest that a trouser leg shows, and the longest step, m.</summary>
    private const float Leg = 0.25f, Step = 0.8f;

    private readonly List<int> _legs = new(1024), _labels = new(ObstacleGrid.TypicalCells), _merged = new(4096);
    private readonly SpatialIndex _index = new();

    public void Pair()
    {
        _legs.Clear();
        _index.Clear();
        CollectionsMarshal.SetCount(_merged, clusters.Count);
        for (var c = 0; c < clusters.Count; c++)
        {
            _merged[c] = c;
            if (clusters[c].Count > 0 && clusters[c].Diagonal < Leg)
            {
                _legs.Add(c);
                _index.Add(clusters[c].Mean, clusters[c].Mean);
            }
        }

        foreach (var leg in _legs)
        {
            if (Partner(leg) is >= 0 and var other && other < leg && Partner(other) == leg)
            {
                _merged[leg] = other;
            }
        }

        Regroup();
    }

    private int Partner(int leg)
    {
        var (position, owner) = (clusters[leg].Mean, OwnerOf(leg));
        var (nearest, least) = (-1, Step);
        foreach (var i in _index.Overlapping(position - new Vector2(Step), position + new Vector2(Step)))
        {
            var distance = Vector2.Distance(position, clusters[_legs[i]].Mean);
            (nearest, least) = _legs[i] != leg && distance < least && OwnerOf(_legs[i]) == owner ? (_legs[i], distance) : (nearest, least);
        }

        return nearest;
    }

    private int OwnerOf(int cluster)
    {
        var owner = 0;
        foreach (var member in clusters.CellsOf(cluster))
        {
            owner = Math.Max(owner, background.OwnerOf(clusters.Grid.Cells[member]));
        }

        return owner;
    }

    private void Regroup()
    {
        CollectionsMarshal.SetCount(_labels, clusters.Grid.Cells.Length);
        var labels = CollectionsMarshal.AsSpan(_labels);
        labels.Fill(-1);
        for (var c = 0; c < clusters.Count; c++)
        {
            foreach (var member in clusters.CellsOf(c))
            {
                labels[member] = _merged[c];
            }
        }

        clusters.Assign(labels, clusters.Count);
    }
}
