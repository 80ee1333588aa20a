using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Segmentation;

/// <summary>The returns of one cell, where they lie in the scan.</summary>
internal readonly ref struct CellPoints(PlacedCloud cloud, ReadOnlySpan<int> sources)
{
    private readonly ReadOnlySpan<int> _sources = sources;

    public int Length => _sources.Length;

    public ObstaclePoint this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            var source = _sources[index];
            return new(cloud.X[source], cloud.Y[source], cloud.Z[source], cloud.Times is { } times ? times.Times[source] : 0);
        }
    }

    public float ZOf(int index) => cloud.Z[_sources[index]];
}
