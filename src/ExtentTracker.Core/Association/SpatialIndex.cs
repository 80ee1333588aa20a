using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Association;

/// <summary>Finds the items whose bounds overlap a rectangle, through a grid of buckets that wraps around.</summary>
internal sealed class SpatialIndex
{
    private const int Side = 64;
    private const float BucketsPerMetre = 0.25f;

    private readonly int[] _last = new int[Side * Side];
    private readonly List<(int Item, int Previous)> _links = new(16384);
    private readonly List<(Vector2 Min, Vector2 Max, int Query)> _items = new(8192);
    private readonly List<int> _found = new(2048);
    private int _query;

    public int Count => _items.Count;

    public void Clear()
    {
        _last.AsSpan().Fill(-1);
        _links.Clear();
        _items.Clear();
        _query = 0;
    }

    /// <summary>Items are numbered in the order added.</summary>
    public void Add(Vector2 min, Vector2 max)
    {
        var (x0, y0, x1, y1) = Buckets(min, max);
        for (var y = y0; y <= y1; y++)
        {
            for (var x = x0; x <= x1; x++)
            {
                ref var last = ref Bucket(x, y);
                _links.Add((_items.Count, last));
                last = _links.Count - 1;
            }
        }

        _items.Add((min, max, 0));
    }

    /// <summary>Valid until the next call.</summary>
    [MethodImpl(Compile.AtStart)]
    public ReadOnlySpan<int> Overlapping(Vector2 min, Vector2 max)
    {
        _found.Clear();
        _query++;
        var items = CollectionsMarshal.AsSpan(_items);
        var links = CollectionsMarshal.AsSpan(_links);
        var (x0, y0, x1, y1) = Buckets(min, max);
        for (var y = y0; y <= y1; y++)
        {
            for (var x = x0; x <= x1; x++)
            {
                for (var link = Bucket(x, y); link >= 0; link = links[link].Previous)
                {
                    ref var item = ref items[links[link].Item];
                    if (item.Query != _query && Vector2.LessThanOrEqualAll(item.Min, max) && Vector2.LessThanOrEqualAll(min, item.Max))
                    {
                        item.Query = _query;
                        _found.Add(links[link].Item);
                    }
                }
            }
        }

        return CollectionsMarshal.AsSpan(_found);
    }

    private static (int X0, int Y0, int X1, int Y1) Buckets(Vector2 min, Vector2 max)
    {
        int x = Floor(min.X), y = Floor(min.Y);
        return (x, y, Math.Min(Floor(max.X), x + Side - 1), Math.Min(Floor(max.Y), y + Side - 1));
    }

    private static int Floor(float metres) => Math.Clamp((int)MathF.Floor(metres * BucketsPerMetre), -1 << 24, 1 << 24);

    private ref int Bucket(int x, int y) => ref _last[(y & (Side - 1)) * Side + (x & (Side - 1))];
}
