using System.Numerics;
using ExtentTracker.Core.Association;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;

namespace ExtentTracker.Core.Radar;

/// <summary>Gives each radar return to the track that explains its place and its Doppler best.</summary>
internal sealed class RadarAssociator
{
    /// <summary>In squared deviations, of position and Doppler together.</summary>
    private const double Limit = 12;

    /// <summary>How much the parts of one body differ in their Doppler, m/s.</summary>
    private const double Flexing = 0.2;

    /// <summary>How far outside even a certain box a body may reflect, and the largest deviation of its length that widens its gate, m.</summary>
    private const double Slop = 0.3, MostUnseen = 2;

    /// <summary>A track that is not yet confirmed is taken to be a third as likely to own a return.</summary>
    private const double TentativeCost = 2;

    private readonly SpatialIndex _index = new();
    private readonly List<double> _costs = new(1024);
    private readonly List<bool> _isOnKnown = new(1024), _isWild = new(1024);

    public Matches Matches { get; } = new();

    /// <summary>Whether a return lies, whatever its Doppler, on a mover, as those from wheels do, or on something that a lidar has found standing.</summary>
    public bool IsOnKnownObject(int detection) => _isOnKnown[detection];

    /// <summary>Whether a return moves among many that disagree. A few readings in a hundred are wild or from wheels, so only a known mover that it lies on may take it.</summary>
    public bool IsWild(int detection) => _isWild[detection];

    /// <summary>How far a return's Doppler is from the track's, and the variance of that.</summary>
    public static (double Residual, double Variance) Doppler(Track track, in Detection detection)
    {
        var expected = track.Velocity.Dot(detection.Sight);
        var variance = track.VelocityCovariance.Along(detection.Sight) + detection.RateDeviation * detection.RateDeviation + Flexing * Flexing;

        // A track that is too new to tell wrapped rates apart waits for its lidar, or else takes the rate as read.
        var isAmbiguous = detection.Span > 0 && Outlier.Deviations * Math.Sqrt(variance) > detection.Span / 2;
        var rate = !isAmbiguous ? detection.RateNear(expected) : track.Existence.LidarHits > 0 ? double.NaN : detection.Rate;
        return (rate - expected, variance);
    }

    public void Match(ReadOnlySpan<Track> tracks, ReadOnlySpan<Detection> detections, Vec2 origin, double scale)
    {
        _index.Clear();
        _costs.Clear();
        _isOnKnown.Clear();
        foreach (var detection in detections)
        {
            Vector2 position = (detection.Position.Xy - origin).Narrow(), reach = new((float)(Outlier.Deviations * Math.Sqrt(detection.Covariance.Trace)));
            _index.Add(position - reach, position + reach);
            _costs.Add(Limit);
            _isOnKnown.Add(false);
        }

        _isWild.Clear();
        foreach (var detection in detections)
        {
            _isWild.Add(detection.IsMoving && IsOutvoted(detection, detections, (detection.Position.Xy - origin).Narrow(), new((float)scale)));
        }

        Matches.Reset(tracks.Length, detections.Length);
        for (var t = 0; t < tracks.Length; t++)
        {
            var gate = new Gate(tracks[t], origin, (float)(Slop * scale));
            var unseen = (float)Math.Min(Math.Sqrt(tracks[t].Box.SizeVariance.X), MostUnseen) + (tracks[t].Existence.LidarHits == 0 ? (float)scale : 0);
            var (min, max) = gate.Bounds((gate.Deviation + new Vector2(unseen, 0)) * Outlier.Deviations);
            foreach (var d in _index.Overlapping(min, max))
            {
                var (outside, axis) = (gate.Outside((detections[d].Position.Xy - origin).Narrow(), 0), tracks[t].Axis);
                var cost = outside.X * outside.X / (gate.Deviation.X * gate.Deviation.X + unseen * unseen + detections[d].Covariance.Along(axis))
                    + outside.Y * outside.Y / (gate.Deviation.Y * gate.Deviation.Y + detections[d].Covariance.Along(axis.Left));
                _isOnKnown[d] |= cost < Limit / 2 && tracks[t].IsConfirmed && (tracks[t].Motion.IsMoving || tracks[t] is { Motion.IsSettled: true, Existence.LidarHits: > 0, IsOversize: false });
                cost += DopplerCost(tracks[t], detections[d]) + (tracks[t].IsConfirmed ? 0 : TentativeCost);
                if (cost < _costs[d] && (!_isWild[d] || (tracks[t].Motion.HasMoved && outside.Length() < scale / 2)))
                {
                    _costs[d] = cost;
                    Matches.Join(t, d);
                }
            }
        }

        Matches.Link(tracks.Length);
    }

    private bool IsOutvoted(in Detection detection, ReadOnlySpan<Detection> all, Vector2 position, Vector2 reach)
    {
        // Wild readings seldom agree, so each further one that does counts for more.
        const int Outnumbered = 3;
        var (agreeing, others) = (0, 0);
        foreach (var d in _index.Overlapping(position - reach, position + reach))
        {
            (agreeing, others) = all[d].IsMoving && detection.AgreesWith(all[d]) ? (agreeing + 1, others) : (agreeing, others + 1);
        }

        return others > Outnumbered * agreeing * agreeing;
    }

    private static double DopplerCost(Track track, in Detection detection)
    {
        var (residual, variance) = Doppler(track, detection);
        if (double.IsNaN(residual))
        {
            return 0;
        }

        // Only what could be a road user is believed to move; a post beside a passing car is not.
        return detection.IsMoving && track.Motion.IsSettled && !track.Class.HasPrior ? Limit : residual * residual / variance + Math.Log(1 + variance) / 2;
    }
}
