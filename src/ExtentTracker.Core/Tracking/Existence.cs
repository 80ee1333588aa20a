using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Tracking;

/// <summary>The log odds that a track follows a real object. Being hidden costs little; being seen through costs much.</summary>
internal sealed class Existence
{
    private const double Birth = -1.5, Ceiling = 6, Death = -2.5, Doubt = -0.5;

    private double _logOdds, _bornAt, _judgedAt;
    private bool _believed;

    public int Hits { get; private set; }

    public int LidarHits { get; private set; }

    public double SeenAt { get; private set; }

    public double LidarSeenAt { get; private set; }

    /// <summary>From its first sighting to its latest, s.</summary>
    public double Age => SeenAt - _bornAt;

    public double Probability => 1 / (1 + Math.Exp(-_logOdds));

    /// <summary>A track that was believed in ends as soon as it is doubted, so that no id vanishes and comes back.</summary>
    public bool IsOver => _logOdds < (_believed ? Doubt : Death);

    public void Believe() => _believed = true;

    public void Start(double time) => (_believed, _logOdds, Hits, LidarHits, SeenAt, LidarSeenAt, _bornAt, _judgedAt) =
        (false, Birth, 0, 0, time, double.NegativeInfinity, time, time);

    public void End() => _logOdds = double.NegativeInfinity;

    /// <summary>Clutter seldom gives many returns at once.</summary>
    public void HitByLidar(double time, int returns)
    {
        (LidarHits, LidarSeenAt) = (LidarHits + 1, time);
        Hit(time, Math.Min(0.3 + 0.45 * Math.Log(returns), 1.8));
    }

    public void HitByRadar(double time) => Hit(time, 0.9);

    /// <param name="time">Of the scan that missed it.</param>
    /// <param name="testimony">What that scan showed at its outline.</param>
    /// <param name="patience">How long a sure track outlasts being hidden, s.</param>
    public void Miss(double time, Testimony testimony, double patience)
    {
        var seenThrough = testimony.Asked == 0 ? 0 : (double)testimony.Free / testimony.Asked;
        _logOdds -= 4 * seenThrough + (Ceiling - Doubt) * (time - _judgedAt) / patience;
        _judgedAt = time;
    }

    private void Hit(double time, double evidence) => (_logOdds, Hits, SeenAt, _judgedAt) = (Math.Min(_logOdds + evidence, Ceiling), Hits + 1, time, time);
}
