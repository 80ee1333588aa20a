using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>Sums up a track while its frame stays on its body: which class it mostly had, its best box, and whether it travelled.</summary>
internal sealed class Piece(long key, Track track, double scale)
{
    /// <summary>How well a box's centre is known at best, m^2.</summary>
    private const double BestCentre = 0.02;

    /// <summary>A road user that was thought to go less far than this only seemed to, m.</summary>
    private const double LeastTravel = 0.5;

    /// <summary>Nor was it a mover if fewer views than this took it for one, unless those are half of all.</summary>
    private const double FewestMoving = 5;

    private readonly long _generation = track.Body.Generation;
    private readonly double[] _votes = new double[track.Probabilities.Length];
    private readonly BoxVotes?[] _boxes = new BoxVotes?[track.Probabilities.Length];
    private GrowingShape? _shape;
    private Hindsight _latest;
    private Vec2 _travel;
    private double _frontYaw;
    private long _views, _movingViews;
    private bool _hasTravelled, _endsMoving;
    private string _model = "";

    public long Key => key;

    /// <summary>Tracks are pooled, but a body that is used again is of another generation.</summary>
    public bool IsCurrent => track.Body.Generation == _generation;

    /// <summary>Whether it ended because its returns turned out to be those of several objects.</summary>
    public bool WasDivided => !IsCurrent && track.IsConfirmed && track.Id == _latest.Id && !track.IsOversize;

    /// <summary>For every scan, published or not.</summary>
    public void Add(long stamp, double time, ScanReturns returns, Mesh scratch)
    {
        _latest = _latest with { Id = track.Id, Existence = Math.Max(_latest.Existence, track.Existence.Probability), IsFrontKnown = track.Front.IsKnown };
        _model = track.IsConfirmed ? track.Attention.Model.Name : _model;
        _shape ??= GrowingShape.IsWorthKeeping(track) ? new(track, stamp) : null;
        _shape?.Add(stamp, returns, scratch);
        if (track.Existence.SeenAt < time)
        {
            return;
        }

        var (count, best) = (Math.Max(returns.Of(track.Id).Count(), 1), track.Class.Best);
        var placement = Placement.Of(track.Body, track.Front.IsBehind);
        var doubt = BestCentre + track.Box.CentreVariance.X + track.Box.CentreVariance.Y;
        (_boxes[best] ??= new()).Add(new(placement.Centre, placement.Yaw, track.Box.Size), count / doubt);
        _frontYaw = placement.Yaw;
        for (var i = 0; i < _votes.Length; i++)
        {
            _votes[i] += count * track.Probabilities[i];
        }

        _travel += track.Motion.IsMoving ? track.Velocity * Math.Min(time - _latest.LastSeen, track.Existence.Age) : default;
        (_views, _movingViews) = (_views + 1, _movingViews + (track.Motion.IsMoving ? 1 : 0));
        (_hasTravelled, _endsMoving) = (track.Motion.HasMoved, track.Motion.IsMoving);
        _latest = _latest with { LastSeen = time, MostCells = Math.Max(_latest.MostCells, track.Cells) };
    }

    public Dossier Close()
    {
        // What has travelled is no structure, however long it was taken for that before.
        var candidates = Enumerable.Range(0, _votes.Length).Where(i => _boxes[i] is not null);
        var best = candidates.DefaultIfEmpty().MaxBy(i => i == 0 && _hasTravelled ? -1 : _votes[i]);
        var box = _boxes[best]?.Median() ?? default;
        var hindsight = _latest with
        {
            Class = best,
            Box = box with { Yaw = _frontYaw + Angles.Wrap(box.Yaw - _frontYaw, Math.PI) },
            Weight = WasDivided ? 0 : _votes[best],
            IsMover = _movingViews >= Math.Min(FewestMoving, _views / 2.0) && (_hasTravelled || ((best > 0 || _endsMoving) && _travel.Length > LeastTravel * scale)),
        };
        var shape = hindsight.IsRoadUser ? _shape?.Finish(hindsight.Id) : null;
        return new(key, hindsight, shape?.Final.Model ?? _model, shape);
    }
}
