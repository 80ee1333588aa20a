using System.Runtime.InteropServices;

namespace ExtentTracker.Core.Association;

/// <summary>Which track owns each cluster or radar return. A track may own several; -1 is none.</summary>
internal sealed class Matches
{
    private readonly List<int> _owner = new(8192), _primary = new(4096), _first = new(4096), _grouped = new(8192), _divided = new(256);
    private readonly List<(int Whole, int Part)> _merges = new(1024);

    /// <summary>Tracks that turned out to follow a part of another's object.</summary>
    public ReadOnlySpan<(int Whole, int Part)> Merges => CollectionsMarshal.AsSpan(_merges);

    /// <summary>Tracks whose cluster turned out to be several objects.</summary>
    public ReadOnlySpan<int> Divided => CollectionsMarshal.AsSpan(_divided);

    public void Begin()
    {
        _merges.Clear();
        _divided.Clear();
    }

    public void Merge(int whole, int part) => _merges.Add((whole, part));

    /// <summary>Turns one of the merges round: the part lives on, with all that the whole was given.</summary>
    public void Reverse(int merge)
    {
        var (whole, part) = _merges[merge];
        _merges[merge] = (part, whole);
        foreach (ref var owner in CollectionsMarshal.AsSpan(_owner))
        {
            owner = owner == whole ? part : owner;
        }
    }

    public void Divide(int track) => _divided.Add(track);

    public void Reset(int tracks, int items)
    {
        Fill(_owner, items, -1);
        Fill(_primary, tracks, -1);
    }

    public int OwnerOf(int item) => _owner[item];

    /// <summary>The item that the track was paired with, unless another has taken it since.</summary>
    public int PrimaryOf(int track) => _primary[track] is >= 0 and var item && _owner[item] == track ? item : -1;

    public void Pair(int track, int item) => (_owner[item], _primary[track]) = (track, item);

    public void Join(int track, int item) => _owner[item] = track;

    /// <summary>Readies <see cref="ItemsOf"/> once all owners are known, new tracks included.</summary>
    public void Link(int tracks)
    {
        var first = Fill(_first, tracks + 1, 0);
        var grouped = Fill(_grouped, _owner.Count, 0);
        foreach (var track in _owner)
        {
            first[track < 0 ? tracks : track]++;
        }

        for (var track = 1; track <= tracks; track++)
        {
            first[track] += first[track - 1];
        }

        for (var item = _owner.Count - 1; item >= 0; item--)
        {
            grouped[--first[_owner[item] < 0 ? tracks : _owner[item]]] = item;
        }
    }

    public ReadOnlySpan<int> ItemsOf(int track) => CollectionsMarshal.AsSpan(_grouped)[_first[track].._first[track + 1]];

    private static Span<int> Fill(List<int> list, int count, int value)
    {
        CollectionsMarshal.SetCount(list, count);
        CollectionsMarshal.AsSpan(list).Fill(value);
        return CollectionsMarshal.AsSpan(list);
    }
}
