using System.Numerics;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Lab.Gathering;
using ExtentTracker.Ros;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>The first pass: spools every track of every scan as the tracker goes, and sums each piece up when it ends.</summary>
internal sealed class Recorder(Spool spool)
{
    private readonly ScanReturns _returns = new();
    private readonly Mesh _scratch = new();
    private Dictionary<Track, Piece> _pieces = [], _next = [];
    private TrackedScan? _held;
    private long _lastKey, _lastSpooledKey, _resets;

    public void Add(in ProcessedScan processed)
    {
        _returns.Read(processed);
        var (time, scale) = (processed.Scan.Time, processed.Tracker.Options.Segmentation.Scale);
        foreach (var track in processed.Tracker.Tracks)
        {
            if (!track.IsOnEgo)
            {
                var piece = _pieces.TryGetValue(track, out var known) && known.IsCurrent && _pieces.Remove(track) ? known : new(++_lastKey, track, scale);
                piece.Add(processed.Stamp, time, _returns, _scratch);
                _next[track] = piece;
            }
        }

        ClosePieces();
        (_pieces, _next) = (_next, _pieces);
        if (processed.IsPublished)
        {
            // A scan is held back until it is known which pieces end with it.
            _held?.PushTo(spool);
            (_held, _lastSpooledKey, _resets) = (Describe(processed, scale), _lastKey, processed.Tracker.Resets);
        }
    }

    public void Finish()
    {
        ClosePieces();
        _held?.PushTo(spool);
        _held = null;
    }

    private void ClosePieces()
    {
        _held?.Endings.AddRange(_pieces.Values.Where(piece => piece.Key <= _lastSpooledKey).Select(piece => piece.Close()));
        _pieces.Clear();
    }

    private TrackedScan Describe(in ProcessedScan processed, double scale)
    {
        var (sightings, outlines) = (new List<Sighting>(), new List<Vector2>());
        var isFresh = _held is null || processed.Tracker.Resets != _resets || processed.FrameId != _held.FrameId;
        var since = isFresh ? double.NegativeInfinity : _held!.Moment.Time;
        foreach (var (track, piece) in _pieces)
        {
            var sighting = Sighting.Of(track, piece.Key, track.Existence.SeenAt > since);
            sightings.Add(sighting);
            outlines.AddRange(track.Outline.Take(sighting.Corners).Select(corner => (corner - sighting.Box.Centre.Xy).Narrow()));
        }

        // A wall's returns are there whether or not somebody walks along it.
        var structure = _pieces.Keys.Where(track => track.IsResting && track.Box.Size.X > SizeMatch.VehicleLength).Select(track => track.Id).ToHashSet();

        // The tracker takes a scan from before the latest one as simultaneous with it.
        var moment = new Moment(processed.Stamp, Math.Max(processed.Scan.Time, since), processed.Scan.EgoPose, processed.Tracker.Frame, isFresh);
        return new(moment, processed.FrameId, [.. sightings], [.. outlines], Occupancy.Of(_returns, structure, processed.Tracker.Latest.EgoPose.Position, scale));
    }
}
