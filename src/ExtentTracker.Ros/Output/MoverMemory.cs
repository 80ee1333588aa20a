using System.Runtime.InteropServices;
using ExtentTracker.Core;

namespace ExtentTracker.Ros.Output;

/// <summary>The objects that move or have been seen to. A car that waits at a light belongs in no map, and is no structure whatever its class.</summary>
internal sealed class MoverMemory
{
    private List<long> _ids = new(Outputs.UsualObjects);
    private List<long> _next = new(Outputs.UsualObjects);

    /// <summary>The objects are in order of id. Those that have gone are forgotten.</summary>
    public void Update(ReadOnlySpan<TrackedObject> objects)
    {
        _next.Clear();
        foreach (var item in objects)
        {
            if (!item.IsStationary || Contains(item.Id))
            {
                _next.Add(item.Id);
            }
        }

        (_ids, _next) = (_next, _ids);
    }

    public bool Contains(long id) => _ids.BinarySearch(id) >= 0;

    /// <summary>Whether it has no class and has never moved: a wall, a pole or a bush.</summary>
    public bool IsStructure(TrackedObject item) => item.Class == "unknown" && !Contains(item.Id);

    public ReadOnlySpan<TrackedObject> WithoutStructure(ReadOnlySpan<TrackedObject> objects, List<TrackedObject> buffer)
    {
        buffer.Clear();
        foreach (var item in objects)
        {
            if (!IsStructure(item))
            {
                buffer.Add(item);
            }
        }

        return CollectionsMarshal.AsSpan(buffer);
    }
}
