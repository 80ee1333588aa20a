using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Segmentation;

/// <summary>A run of obstacle cells, with their bounds about the sensor's position.</summary>
internal record struct Cluster(int First, int Count)
{
    /// <summary>So many cells come and go at a cluster's edge, however small it is.</summary>
    public const float EdgeCells = 2;

    public Vector2 Min { get; init; }

    public Vector2 Max { get; init; }

    public Vector2 Mean { get; init; }

    public float Time { get; init; }

    public float Top { get; init; }

    public int Points { get; init; }

    /// <summary>Whether it was cut out as one upright person.</summary>
    public bool IsFigure { get; init; }

    /// <summary>Whether it was cut out as new: beams had lately passed there, or had ended a step nearer.</summary>
    public bool HasArrived { get; init; }

    /// <summary>Whether it is a piece of a larger cluster.</summary>
    public bool IsCutOut { get; init; }

    /// <summary>The diagonal of the largest cluster that it was cut out of, m; zero for none.</summary>
    public float Parent { get; init; }

    public readonly float Diagonal => (Max - Min).Length();

    /// <summary>From the sensor to its bounds, m.</summary>
    public readonly float Distance => Vector2.Clamp(Vector2.Zero, Min, Max).Length();
}

/// <summary>The clusters of one scan. Association may split them further.</summary>
internal sealed class Clusters(ObstacleGrid grid)
{
    private readonly List<Cluster> _clusters = new(8192);
    private int[] _members = new int[1 << 15], _scratch = new int[1 << 15];

    public ObstacleGrid Grid => grid;

    public int Count => _clusters.Count;

    public ref readonly Cluster this[int index] => ref CollectionsMarshal.AsSpan(_clusters)[index];

    /// <summary>Indices into the grid's cells.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> CellsOf(int index) => _members.AsSpan(this[index].First, this[index].Count);

    /// <summary>Groups all cells by their label, from 0 to <paramref name="count"/>; a negative label leaves a cell out.</summary>
    public void Assign(ReadOnlySpan<int> labels, int count)
    {
        if (_members.Length < labels.Length)
        {
            (_members, _scratch) = (new int[2 * labels.Length], new int[2 * labels.Length]);
        }

        _clusters.Clear();
        for (var i = 0; i < labels.Length; i++)
        {
            _scratch[i] = i;
        }

        Append(0, labels, count, parent: 0);
    }

    /// <summary>Empties a cluster, and appends one for each label from 0 to <paramref name="count"/> that its cells now carry.</summary>
    public void Split(int index, ReadOnlySpan<int> labels, int count)
    {
        var (first, parent) = (this[index].First, Math.Max(this[index].Parent, this[index].Diagonal));
        CellsOf(index).CopyTo(_scratch);
        _clusters[index] = new(first, 0);
        Append(first, labels, count, parent);
    }

    public void MarkFigure(int index) => _clusters[index] = _clusters[index] with { IsFigure = true };

    public void MarkArrival(int index) => _clusters[index] = _clusters[index] with { HasArrived = true };

    [MethodImpl(Compile.AtStart)]
    private void Append(int first, ReadOnlySpan<int> labels, int count, float parent)
    {
        CollectionsMarshal.SetCount(_clusters, _clusters.Count + count);
        var added = CollectionsMarshal.AsSpan(_clusters)[^count..];
        added.Clear();
        foreach (var label in labels)
        {
            if (label >= 0)
            {
                added[label].Count++;
            }
        }

        foreach (ref var cluster in added)
        {
            cluster.First = first += cluster.Count;
        }

        for (var i = labels.Length - 1; i >= 0; i--)
        {
            if (labels[i] >= 0)
            {
                _members[--added[labels[i]].First] = _scratch[i];
            }
        }

        foreach (ref var cluster in added)
        {
            cluster = Summarise(cluster) with { IsCutOut = parent > 0 && cluster.Count < labels.Length, Parent = parent };
        }
    }

    [MethodImpl(Compile.AtStart)]
    private Cluster Summarise(Cluster cluster)
    {
        var cells = grid.Cells;
        Vector2 min = new(float.MaxValue), max = new(float.MinValue), sum = default;
        var (time, top, points) = (0f, 0f, 0);
        foreach (var member in _members.AsSpan(cluster.First, cluster.Count))
        {
            ref var cell = ref cells[member];
            (min, max, sum) = (Vector2.MinNative(min, cell.Position), Vector2.MaxNative(max, cell.Position), sum + cell.Position);
            (time, top, points) = (time + cell.Time, float.MaxNative(top, cell.Top), points + cell.Count);
        }

        var share = 1f / Math.Max(cluster.Count, 1);
        return cluster with { Min = min, Max = max, Mean = sum * share, Time = time * share, Top = top, Points = points };
    }
}
