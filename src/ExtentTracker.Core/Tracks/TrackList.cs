using System.Runtime.InteropServices;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Evidence;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tracks;

/// <summary>The living tracks. Births, merges and deaths happen here alone.</summary>
internal sealed class TrackList
{
    /// <summary>Tracks made in advance: enough for a town, so that its first scans allocate none.</summary>
    private const int Ready = 1024;

    /// <summary>A track is published from this probability of existence on.</summary>
    private const double Probable = 0.6;

    /// <summary>A mover is published once its velocity is known to this, m/s on a road, and any track after so many sightings.</summary>
    private const double KnownSpeed = 2, LongestWait = 5;

    private readonly List<Track> _tracks = new(4096);
    private readonly Stack<Track> _idle;
    private readonly BodyParts _parts;
    private readonly int _classes, _most;
    private long _lastId;
    private int _lastKey;

    public TrackList(TrackerOptions options, int classes)
    {
        (_classes, _most) = (classes, options.MaxTracks);
        _parts = new(options, Math.Min(Ready, _most));
        _idle = new(Enumerable.Range(0, Math.Min(Ready, _most)).Select(_ => new Track(_parts, classes)));
    }

    public ReadOnlySpan<Track> All => CollectionsMarshal.AsSpan(_tracks);

    public double Time { get; private set; } = double.NaN;

    /// <summary>How many objects got no track because of <see cref="TrackerOptions.MaxTracks"/>.</summary>
    public long Overflows { get; private set; }

    /// <summary>How many diverged filters have been restarted.</summary>
    public long Restarts { get; private set; }

    public int Room => _most - _tracks.Count;

    /// <summary>The model that every track is given, if one is forced.</summary>
    public ModelKind? Forced { get; set; }

    /// <summary>A new track at a place on the ground; null when there is no room. It remembers its returns until it has a model that says otherwise.</summary>
    public Track? Start(double time, Vec3 foot, double yaw, Sym2 velocityCovariance)
    {
        if (Room <= 0)
        {
            Overflows++;
            return null;
        }

        var track = _idle.TryPop(out var idle) ? idle : new(_parts, _classes);
        track.Start(_lastKey = _lastKey % int.MaxValue + 1, time, foot, yaw, velocityCovariance, Forced?.Remembers ?? true);
        _tracks.Add(track);
        return track;
    }

    /// <summary>Ends the farthest track beyond a range, so that something nearer gets its place in the next scan.</summary>
    public void MakeRoom(Vec2 origin, double rangeSquared)
    {
        Track? farthest = null;
        foreach (var track in _tracks)
        {
            var distance = (track.Centre - origin).LengthSquared;
            (farthest, rangeSquared) = distance > rangeSquared && !track.IsOver ? (track, distance) : (farthest, rangeSquared);
        }

        farthest?.End();
    }

    /// <summary>Ends a track that followed a part of another's object. The whole keeps the id that users have known longer.</summary>
    public void Merge(int whole, int part)
    {
        var (kept, ended) = (_tracks[whole], _tracks[part]);
        if (ended.IsConfirmed && (!kept.IsConfirmed || (ended.Id < kept.Id && (ended.IsRoadUser || !kept.IsRoadUser))))
        {
            kept.Name(ended.Id);
        }

        ended.End();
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

    /// <summary>Removes the tracks that have ended, and those that have diverged and cannot be restarted.</summary>
    public void RetireEnded()
    {
        var kept = 0;
        var tracks = CollectionsMarshal.AsSpan(_tracks);
        foreach (var track in tracks)
        {
            var hasChanged = track.Revision != track.Object.Revision;
            if (track.IsOver || (hasChanged && !track.IsSound && !TryRestart(track)))
            {
                Retire(track);
            }
            else
            {
                tracks[kept++] = track;
            }
        }

        CollectionsMarshal.SetCount(_tracks, kept);
    }

    /// <summary>Gives an id to each track that is ready to be published.</summary>
    /// <param name="sensor">From where the latest scan was taken.</param>
    public void Confirm(Vec3 sensor)
    {
        foreach (var track in _tracks)
        {
            if (!track.IsConfirmed && IsDecided(track, sensor))
            {
                track.Name(++_lastId);
            }
        }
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

    public void ClearCounts() => (_lastId, _lastKey, Overflows, Restarts) = (0, 0, 0, 0);

    /// <summary>A track is first reported once it is known to exist and whether it moves: a car at speed is never shown as standing.</summary>
    private bool IsDecided(Track track, Vec3 sensor)
    {
        var (existence, motion) = (track.Existence, track.Motion);
        if (existence is not { Probability: > Probable, Hits: >= Existence.FewestHits } || existence.SeenAt != Time)
        {
            return false;
        }

        if (motion.IsMoving)
        {
            var isMeasured = track.VelocityCovariance.Trace < (KnownSpeed * _parts.Options.Segmentation.Scale).Squared();
            return existence.Hits >= LongestWait || (isMeasured && !Reflections.MayBeImage(track, All, sensor));
        }

        // A far car has so few returns that the evidence for its speed is slow to gather.
        var seemsToDrive = motion.Evidence > 0 && track.Velocity.Length > RoadUserSpeeds.Driving;
        return motion.IsSettled || existence.Hits >= (seemsToDrive ? 2 : 1) * LongestWait;
    }

    /// <summary>One that users know goes on from what they were last told. Any other ends, and its cluster starts a new one.</summary>
    private bool TryRestart(Track track)
    {
        Restarts++;
        if (!track.IsConfirmed || track.Object.Id != track.Id)
        {
            return false;
        }

        track.Restart(track.Object.Tracked);
        return track.IsSound;
    }

    private void Retire(Track track)
    {
        track.Switch(null);
        _idle.Push(track);
    }
}
