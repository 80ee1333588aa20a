namespace ExtentTracker.Core.Evidence;

/// <summary>The log odds that a track follows a real object, and when it was seen. Being hidden costs little; being seen through costs much.</summary>
internal readonly record struct Existence
{
    /// <summary>One sighting may be anything, so it takes this many to be published.</summary>
    public const int FewestHits = 2;

    /// <summary>The log odds of a first cluster, the most that any history earns, and those at which a track ends before and after it is published.</summary>
    private const double Birth = -1.5, Ceiling = 6, Death = -2.5, Doubt = -0.5;

    /// <summary>That something in plain view gives a cluster.</summary>
    private const double DetectionProbability = 0.98;

    /// <summary>How much likelier one radar detection is of an object than of clutter, and the most that a lidar's cluster is.</summary>
    private const double RadarOdds = 2.5, LidarOdds = 6;

    /// <summary>Clutter seldom gives many returns at once: a cluster reaches those odds with two dozen.</summary>
    private const double SquaredOddsPerReturn = LidarOdds * LidarOdds / 24;

    public int Hits { get; private init; }

    public int LidarHits { get; private init; }

    public double SeenAt { get; private init; }

    public double LidarSeenAt { get; private init; }

    /// <summary>When a scan last found or missed it.</summary>
    public double JudgedAt { get; private init; }

    /// <summary>From its first sighting to its latest, s.</summary>
    public double Age => SeenAt - BornAt;

    public double Probability => 1 / (1 + Math.Exp(-LogOdds));

    private double LogOdds { get; init; }

    private double BornAt { get; init; }

    public static Existence Born(double time) => new() { LogOdds = Birth, BornAt = time, SeenAt = time, JudgedAt = time, LidarSeenAt = double.NegativeInfinity };

    /// <summary>A track that was published ends as soon as it is doubted, so that no id vanishes and comes back.</summary>
    public bool IsOver(bool isPublished) => LogOdds < (isPublished ? Doubt : Death);

    public Existence Ended() => this with { LogOdds = double.NegativeInfinity };

    public Existence HitByLidar(double time, int returns) =>
        Hit(time, Math.Min(Math.Sqrt(returns * SquaredOddsPerReturn), LidarOdds)) with { LidarHits = LidarHits + 1, LidarSeenAt = time };

    public Existence HitByRadar(double time) => Hit(time, RadarOdds);

    /// <summary>A miss counts against a track only as far as the sensor could have seen it.</summary>
    /// <param name="time">Of the scan that missed it.</param>
    /// <param name="visibility">The share of its outline that beams went through.</param>
    /// <param name="longestHidden">How long a sure track outlasts being hidden, s.</param>
    public Existence Missed(double time, double visibility, double longestHidden) => this with
    {
        LogOdds = LogOdds + visibility * Math.Log(1 - DetectionProbability) - (Ceiling - Doubt) * (time - JudgedAt) / longestHidden,
        JudgedAt = time,
    };

    private Existence Hit(double time, double odds) =>
        this with { LogOdds = Math.Min(LogOdds + Math.Log(odds), Ceiling), Hits = Hits + 1, SeenAt = time, JudgedAt = time };
}
