using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Priority;

/// <summary>
/// How much one track matters to the ego, by the four metrics in Table II of Wyffels and Campbell, Priority-Based
/// Tracking of Extended Objects. The tracker sets the inputs; <see cref="Scheduler.Update"/> sets the outputs.
/// </summary>
internal sealed class Attention
{
    private const int MaxPoints = 12;

    // A reason for Personal mode lapses only when its metric has fallen to this share of the threshold.
    private const double Lapse = 0.75;

    // Relevance for each reason, so that the budget drops them in this order, last first. Nearness halves at this distance, m.
    private const double NearnessWeight = 0.9, InterestWeight = 0.6, ErraticWeight = 0.5, HalfRelevanceDistance = 10;

    private readonly Vec2[] _points = new Vec2[MaxPoints];
    private SectorBelief _sectors;
    private int _pointCount;
    private double? _innovation;
    private double _meanInnovation, _justifiedAt, _builtAt;
    private bool _far, _close, _erratic, _ofInterest;

    public Attention() => Reset();

    public Estimate Estimate { get; set; }

    /// <summary>Optional: the outline in the fixed frame, read in place of a still object's box. Held, not copied.</summary>
    public List<Vec2>? Outline { get; set; }

    /// <summary>Optional: in the order of the scheduler's classes. Held, not copied.</summary>
    public double[]? ClassProbabilities { get; set; }

    public bool IsVehicle { get; set; }

    public bool IsStill { get; set; }

    /// <summary>Still, and no road user: it runs the cheapest model whatever its mode.</summary>
    public bool IsStructure { get; set; }

    /// <summary>The mode granted: <see cref="Wanted"/>, or less when the budget is spent.</summary>
    public TrackMode Mode { get; private set; }

    public ModelKind Model { get; private set; } = ModelKind.All[0];

    /// <summary>The share of its model's points that its mode grants.</summary>
    public double Detail => Policy.DetailOf(Mode);

    /// <summary>From 0 to 1.</summary>
    public double Relevance { get; private set; }

    public bool IsAtRisk { get; private set; }

    /// <summary>The mode that the metrics ask for.</summary>
    public TrackMode Wanted { get; private set; }

    public double FarProbability => _sectors.FarProbability;

    internal Build Build { get; private set; }

    /// <summary>Whether the budget kept it below the mode that it wanted in the latest scan.</summary>
    internal bool IsDemoted { get; private set; }

    /// <summary>When the budget last lowered its mode.</summary>
    internal double DemotedAt { get; private set; }

    /// <summary>Readies it for a new track. <see cref="Outline"/> and <see cref="ClassProbabilities"/> stay attached.</summary>
    public void Reset()
    {
        (_sectors, _pointCount, _innovation, _meanInnovation) = (default, 0, null, 1);
        _justifiedAt = _builtAt = DemotedAt = double.NegativeInfinity;
        _far = true;
        _close = _erratic = _ofInterest = IsAtRisk = IsDemoted = IsVehicle = IsStill = IsStructure = false;
        (Mode, Wanted, Build, Model, Relevance) = (TrackMode.Vista, TrackMode.Vista, Build.Other, ModelKind.All[0], 0);
    }

    /// <summary>This scan's returns, of which a few are kept. A track that is given none is placed by its centre.</summary>
    public void SetPoints(ReadOnlySpan<SurfacePoint> points)
    {
        _pointCount = Math.Min(points.Length, MaxPoints);
        for (var i = 0; i < _pointCount; i++)
        {
            _points[i] = points[(2 * i + 1) * points.Length / (2 * _pointCount)].Position.Xy;
        }
    }

    /// <summary>The normalised innovation squared of this scan, for each degree of freedom.</summary>
    public void SetInnovation(double normalisedSquare) => _innovation = double.IsFinite(normalisedSquare) ? normalisedSquare : null;

    /// <summary>Works out <see cref="Relevance"/> and <see cref="Wanted"/>, and uses up this scan's points and innovation.</summary>
    internal void Assess(double time, EgoPath ego, Policy policy, ReadOnlySpan<int> interestClasses)
    {
        var (options, estimate) = (policy.Options.Priority, Estimate);
        var axis = estimate.Orientation.Rotate(new(1, 0, 0)).Xy.Unit;
        var outline = IsStill ? CollectionsMarshal.AsSpan(Outline) : default;

        _sectors.Update(_pointCount > 0 ? _points.AsSpan(0, _pointCount) : [estimate.Centre.Xy], ego.Centre, ego.Heading, options);
        _far = FarProbability > (_far ? options.FarLeave : Math.Max(options.FarEnter, options.FarLeave));
        _pointCount = 0;

        var distance = ego.DistanceTo(estimate.Centre.Xy, axis, estimate.Size.Xy / 2);
        if (distance * Lapse < options.CloseRange && outline.Length > 2)
        {
            distance = ego.DistanceTo(outline);
        }

        var collision = ego.CollisionScore(estimate, axis, IsStill, outline);
        _close = distance * (_close ? Lapse : 1) < options.CloseRange;
        IsAtRisk = collision >= (IsAtRisk ? Math.Min(options.CollisionLeave, options.CollisionEnter) : options.CollisionEnter);
        _erratic = MeanInnovation(policy.ErraticThreshold) > policy.ErraticThreshold * (_erratic ? Lapse : 1);
        _ofInterest = Interest(interestClasses) >= options.InterestProbability * (_ofInterest ? Lapse : 1);

        var nearness = NearnessWeight / (1 + distance / HalfRelevanceDistance);
        Relevance = double.MaxNumber(Math.Max(collision, nearness), _ofInterest ? InterestWeight : _erratic ? ErraticWeight : 0);
        Settle(time, IsAtRisk || _close || _erratic || _ofInterest ? TrackMode.Personal : _far ? TrackMode.Vista : TrackMode.Action, options.Hold);
    }

    internal void Grant(TrackMode mode, double time, Policy policy)
    {
        DemotedAt = mode < Wanted && (mode < Mode || !IsDemoted) ? time : DemotedAt;
        (Mode, Model, IsDemoted) = (mode, policy.ModelFor(mode, Build), mode < Wanted);
    }

    // Promotion is immediate. Demotion waits, and so does a second change of mind on what the object is.
    private void Settle(double time, TrackMode justified, double hold)
    {
        if (justified >= Wanted || time - _justifiedAt >= hold)
        {
            (Wanted, _justifiedAt) = (justified, time);
        }

        var build = IsStructure ? Build.Structure : IsVehicle ? Build.Vehicle : Build.Other;
        if (build != Build && time - _builtAt >= hold)
        {
            (Build, _builtAt) = (build, time);
        }
    }

    // Each scan's share is capped, so that one bad cluster is not erratic behaviour. Nor is a bush in the wind.
    private double MeanInnovation(double threshold)
    {
        _meanInnovation = IsStill ? 1 : double.Lerp(_meanInnovation, Math.Min(_innovation ?? _meanInnovation, 2 * threshold), Policy.InnovationGain);
        _innovation = null;
        return _meanInnovation;
    }

    private double Interest(ReadOnlySpan<int> classes)
    {
        var sum = 0.0;
        foreach (var index in classes)
        {
            sum += ClassProbabilities?[index] ?? 0;
        }

        return sum;
    }
}
