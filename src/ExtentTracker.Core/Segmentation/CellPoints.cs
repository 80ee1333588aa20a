using System.Runtime.CompilerServices;
using ExtentTracker.Core.Numerics;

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

    [MethodImpl(Compile.Inline)]
    public void Fetch(int index)
    {
        var source = _sources[index];
        Cache.FetchLine(cloud.X[source]);
        Cache.FetchLine(cloud.Y[source]);
        Cache.FetchLine(cloud.Z[source]);
    }

    public float ZOf(int index) => cloud.Z[_sources[index]];
}
