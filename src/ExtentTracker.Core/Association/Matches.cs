using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Association;

/// <summary>Which track owns each cluster or radar return. A track may own several; -1 is none.</summary>
internal sealed class Matches
{
    private readonly List<int> _owner = new(2048), _first = new(2048), _next = new(2048), _group = new(256);

    public void Reset(int tracks, int items)
    {
        Fill(_owner, items);
        Fill(_next, items);
        Fill(_first, tracks);
    }

    public int OwnerOf(int item) => _owner[item];

    /// <summary>The item that the track was paired with, until <see cref="Link"/>.</summary>
    public int PrimaryOf(int track) => _first[track] is >= 0 and var item && _owner[item] == track ? item : -1;

    public void Pair(int track, int item) => (_owner[item], _first[track]) = (track, item);

    public void Join(int track, int item) => _owner[item] = track;

    /// <summary>Readies <see cref="ItemsOf"/> once all owners are known.</summary>
    public void Link()
    {
        Fill(_first, _first.Count);
        for (var item = _owner.Count - 1; item >= 0; item--)
        {
            if (_owner[item] is >= 0 and var track)
            {
                (_next[item], _first[track]) = (_first[track], item);
            }
        }
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<int> ItemsOf(int track)
    {
        _group.Clear();
        for (var item = _first[track]; item >= 0; item = _next[item])
        {
            _group.Add(item);
        }

        return CollectionsMarshal.AsSpan(_group);
    }

    private static void Fill(List<int> list, int count)
    {
        CollectionsMarshal.SetCount(list, count);
        CollectionsMarshal.AsSpan(list).Fill(-1);
    }
}
