using ExtentTracker.Core;
using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Processing;

/// <summary>Keeps failure from looking like success: looks at a scan now and then, and warns of a result that stays implausible.</summary>
internal sealed class OutcomeWatch(int sensors, WarningLog warnings)
{
    /// <summary>Between two looks at a sensor: every fifth scan at 10 Hz, s.</summary>
    private const double Interval = 0.45;

    /// <summary>Two seconds: longer than tracks take to be confirmed, or a lorry to pass.</summary>
    private const int LooksToWarn = 5;

    /// <summary>A mover or two may not have been classed yet.</summary>
    private const int FewestStrangeMovers = 3;

    /// <summary>Among this many objects, any real place has one that stands.</summary>
    private const int FewestForAWorld = 10;

    private readonly Record[] _records = new Record[sensors];
    private readonly long[] _labels = new long[2 * ReturnShares.Samples];
    private readonly HashSet<long> _movers = new(1024);
    private bool _hasFoundObjects;

    public void Look(in ProcessedScan processed)
    {
        var scan = processed.Scan;
        ref var record = ref _records[scan.Sensor];
        _hasFoundObjects |= processed.Tracker.Objects.Count > 0;
        if (!processed.IsPublished || (record.Topic is not null && Math.Abs(scan.Time - record.Time) < Interval))
        {
            return;
        }

        // A radar may well see nothing on an empty road, so it is doubted only until it has found something.
        var finding = scan.Kind != SensorKind.Radar ? Judge(scan, processed.Tracker) : _hasFoundObjects ? null : OutcomeWarnings.NoObjects;
        record = new(processed.Topic, scan.Time, finding, finding == record.Finding ? record.Looks + 1 : 1);
        if (finding is not null && record.Looks >= LooksToWarn)
        {
            warnings.Raise(finding, processed.Topic);
        }
    }

    /// <summary>An input that ends without any object, however short it was, gets the likeliest reason.</summary>
    public void Finish()
    {
        foreach (var record in _hasFoundObjects ? [] : _records)
        {
            if (record is { Topic: { } topic, Finding: { } finding, Looks: < LooksToWarn })
            {
                warnings.Raise(finding, topic);
            }
        }
    }

    private static bool IsMost(int part, int whole) => 2 * part > whole;

    /// <summary>It is normal for most returns to be ground, and for most beams under open sky to have none.</summary>
    private static bool IsNearlyAll(int part, int whole) => part >= 0.95 * whole;

    /// <summary>The first step at which the scan is lost, if there is one.</summary>
    private Warning? Judge(in Scan scan, Tracker tracker)
    {
        var shares = Count(scan, tracker);
        var hasObjects = tracker.Objects.Count > 0;
        return IsNearlyAll(shares.Points - shares.Returns, shares.Points) && !hasObjects ? OutcomeWarnings.NoReturns
            : IsMost(shares.OutOfRange + shares.OnEgo, shares.Returns) ? (shares.OnEgo > shares.OutOfRange ? OutcomeWarnings.MostlyEgo : OutcomeWarnings.OutOfRange)
            : !hasObjects ? (IsNearlyAll(shares.Ground, shares.Kept) ? OutcomeWarnings.AllGround : OutcomeWarnings.NoObjects)
            : DoesWorldMove(shares, tracker.Objects) ? OutcomeWarnings.WorldMoves
            : null;
    }

    /// <summary>Traffic or a crowd can fill the view too. But when the world moves, so do walls and bushes, which are no road users, or nothing is left standing.</summary>
    private bool DoesWorldMove(ReturnShares shares, IReadOnlyList<TrackedObject> objects)
    {
        var strange = 0;
        for (var i = 0; i < objects.Count; i++)
        {
            strange += objects[i] is { IsStationary: false, Class: "unknown" } ? 1 : 0;
        }

        var doesMostMove = IsMost(_movers.Count, objects.Count) || IsMost(shares.OnMovers, shares.OnObjects);
        var doesAllMove = objects.Count >= FewestForAWorld && IsNearlyAll(_movers.Count, objects.Count);
        return doesAllMove || (doesMostMove && strange >= FewestStrangeMovers);
    }

    private ReturnShares Count(in Scan scan, Tracker tracker)
    {
        _movers.Clear();
        for (var i = 0; i < tracker.Objects.Count; i++)
        {
            if (!tracker.Objects[i].IsStationary)
            {
                _movers.Add(tracker.Objects[i].Id);
            }
        }

        tracker.LabelPoints(_labels, ReturnShares.Stride(scan));
        return ReturnShares.Of(scan, _labels, tracker.Options.Ego, _movers);
    }

    /// <summary>What the latest look at a sensor found, and how many looks in a row have.</summary>
    private readonly record struct Record(string? Topic, double Time, Warning? Finding, int Looks);
}
