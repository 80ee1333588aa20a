using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Tracking;

/// <summary>The living tracks: their birth, prediction, confirmation and end.</summary>
internal sealed class TrackList(TrackerOptions options, int classes, ModelPool models)
{
    /// <summary>Tracks made in advance: enough for a town, so that its first scans allocate none.</summary>
    public const int Ready = 1024;

    private readonly List<Track> _tracks = new(4096);
    private readonly Stack<Track> _idle = new(Enumerable.Range(0, Math.Min(Ready, options.MaxTracks)).Select(_ => new Track(options, classes, models)));
    private long _lastId;

    public ReadOnlySpan<Track> All => CollectionsMarshal.AsSpan(_tracks);

    public double Time { get; private set; } = double.NaN;

    /// <summary>How many objects got no track because of <see cref="TrackerOptions.MaxTracks"/>.</summary>
    public long Overflows { get; private set; }

    public int Room => options.MaxTracks - _tracks.Count;

    /// <summary>A track to be started; null when there is no room.</summary>
    public Track? Add()
    {
        if (Room <= 0)
        {
            Overflows++;
            return null;
        }

        _tracks.Add(_idle.TryPop(out var track) ? track : new(options, classes, models));
        return _tracks[^1];
    }

    /// <summary>Ends the farthest track beyond a range, so that something nearer gets its place in the next scan.</summary>
    public void MakeRoom(Vec2 origin, double rangeSquared)
    {
        Track? farthest = null;
        foreach (var track in _tracks)
        {
            var distance = (track.Box.Position - origin).LengthSquared;
            (farthest, rangeSquared) = distance > rangeSquared && !track.Existence.IsOver ? (track, distance) : (farthest, rangeSquared);
        }

        farthest?.Existence.End();
    }

    /// <summary>A scan from before the latest one is taken as simultaneous with it.</summary>
    public void PredictTo(double time)
    {
        if (time - Time is > 0 and var seconds)
        {
            foreach (var track in _tracks)
            {
                track.Predict(seconds);
            }
        }

        Time = time < Time ? Time : time;
    }

    public void ConfirmAndRetire()
    {
        var kept = 0;
        var tracks = CollectionsMarshal.AsSpan(_tracks);
        foreach (var track in tracks)
        {
            if (track.Existence.IsOver || HasDiverged(track))
            {
                Retire(track);
                continue;
            }

            track.Id = !track.IsConfirmed && IsDecided(track) ? ++_lastId : track.Id;
            if (track.IsConfirmed)
            {
                track.Existence.Believe();
            }

            tracks[kept++] = track;
        }

        CollectionsMarshal.SetCount(_tracks, kept);
    }

    public void Clear()
    {
        foreach (var track in _tracks)
        {
            Retire(track);
        }

        _tracks.Clear();
        Time = double.NaN;
    }

    public void ClearCounts() => (_lastId, Overflows) = (0, 0);

    /// <summary>A track is first reported once it is known to exist and whether it moves: a car at speed is never shown as standing.</summary>
    private bool IsDecided(Track track) =>
        track.Existence is { Probability: > 0.6, Hits: >= 2 } && track.Existence.SeenAt == Time
        && (track.Motion.IsMoving ? track.Box.VelocityCovariance.Trace < 4 || track.Existence.Hits >= 4 : track.Motion.IsSettled || track.Existence.Hits >= 5);

    /// <summary>Such a track ends, and its cluster starts a new one.</summary>
    private bool HasDiverged(Track track)
    {
        var box = track.Box;
        if (box.Centre.IsFinite && box.Size.IsFinite && double.IsFinite(box.Velocity.LengthSquared) && box.PositionCovariance.IsPositiveDefinite && box.VelocityCovariance.IsPositiveDefinite)
        {
            return false;
        }

        models.CountRestart();
        return true;
    }

    private void Retire(Track track)
    {
        track.Shape.Release();
        _idle.Push(track);
    }
}
