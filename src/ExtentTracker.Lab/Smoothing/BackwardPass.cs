namespace ExtentTracker.Lab.Smoothing;

/// <summary>The second pass, from the last scan to the first: joins pieces into chains, and filters each chain's course. It holds only what is alive at one time.</summary>
internal sealed class BackwardPass(double scale)
{
    private readonly List<Chain> _chains = [];
    private Dictionary<long, Dossier> _dossiers = [];
    private Dictionary<long, Chain> _hosts = [];

    public void Run(Spool tracked, Spool linked)
    {
        for (double? later = null; tracked.Pop();)
        {
            var scan = TrackedScan.ReadFrom(tracked);
            var time = scan.Moment.Time;
            _chains.ForEach(chain => chain.StepBack(later!.Value - time));
            var glimpses = GlimpsesOf(scan);
            var free = FollowGuides(glimpses, time);
            JoinPieces(free, time);
            StartChains(free, scan);
            _chains.FindAll(chain => chain.Guide == 0).ForEach(chain => chain.LookIn(scan.Occupancy));

            Predicate<Chain> isOver = chain => scan.Moment.IsFresh || chain.IsOver(time);
            new LinkedScan(scan.Moment, scan.FrameId, [.. _chains.Select(chain => chain.Link)], StructuresOf(scan, free))
            {
                Openings = [.. _chains.FindAll(isOver).Select(chain => chain.Dossier)],
            }.PushTo(linked);
            _chains.RemoveAll(isOver);
            later = time;
        }
    }

    private static List<Structure> StructuresOf(TrackedScan scan, Dictionary<long, Glimpse> free)
    {
        var (structures, corner) = (new List<Structure>(), 0);
        foreach (var sighting in scan.Sightings)
        {
            var outline = corner..(corner += sighting.Corners);
            if (free.TryGetValue(sighting.Piece, out var glimpse) && glimpse.Hindsight is { Id: > 0, IsRoadUser: false } known)
            {
                structures.Add(new(known.Id, known.Existence, glimpse.Dossier.Model, sighting, scan.Outlines[outline]));
            }
        }

        return structures;
    }

    private List<Glimpse> GlimpsesOf(TrackedScan scan)
    {
        scan.Endings.ForEach(dossier => _dossiers[dossier.Key] = dossier);
        _dossiers = scan.Sightings.ToDictionary(sighting => sighting.Piece, sighting => _dossiers[sighting.Piece]);
        return [.. scan.Sightings.Select(sighting => new Glimpse(sighting, _dossiers[sighting.Piece]))];
    }

    /// <summary>Returns the pieces that guide no chain.</summary>
    private Dictionary<long, Glimpse> FollowGuides(List<Glimpse> glimpses, double time)
    {
        var free = glimpses.ToDictionary(glimpse => glimpse.Dossier.Key);
        foreach (var chain in _chains)
        {
            if (free.Remove(chain.Guide, out var guide))
            {
                chain.Follow(guide.Sighting, time);
            }
            else
            {
                chain.LoseGuide();
            }
        }

        return free;
    }

    /// <summary>The best fits first.</summary>
    private void JoinPieces(Dictionary<long, Glimpse> free, double time)
    {
        var pairs =
            from chain in _chains
            where chain.Guide == 0
            from glimpse in free.Values
            where glimpse.Sighting.IsSeen
            let cost = chain.CostOf(glimpse, wasPart: _hosts.GetValueOrDefault(glimpse.Dossier.Key) == chain)
            where cost < 1
            orderby cost, glimpse.Dossier.Key
            select (chain, glimpse);
        foreach (var (chain, glimpse) in pairs.ToList())
        {
            if (chain.Guide == 0 && free.Remove(glimpse.Dossier.Key))
            {
                chain.Join(glimpse, time);
            }
        }
    }

    /// <summary>A road user's chain starts where it last showed, unless it is a part of another there.</summary>
    private void StartChains(Dictionary<long, Glimpse> free, TrackedScan scan)
    {
        _hosts = [];
        foreach (var glimpse in free.Values.Where(glimpse => glimpse.Hindsight.IsRoadUser).OrderByDescending(glimpse => glimpse.Box.Area))
        {
            if (_chains.Find(chain => chain.Hosts(glimpse)) is { } host)
            {
                _hosts[glimpse.Dossier.Key] = host;
            }
            else if (scan.Moment.Time <= glimpse.Hindsight.LastSeen || glimpse.Sighting.IsSeen || scan.Occupancy.Shows(glimpse.Box))
            {
                _chains.Add(new(glimpse, scan.Moment.Time, scale));
            }
        }
    }
}
