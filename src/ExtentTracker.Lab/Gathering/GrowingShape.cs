using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Ros.Output;

namespace ExtentTracker.Lab.Gathering;

/// <summary>Follows one generation of one body: gathers its returns, and keeps a few stages of its surface and the best one.</summary>
internal sealed class GrowingShape
{
    private const int MostStages = 10, MostTriangles = 6000;

    /// <summary>Sightings that a model needs to learn a shape.</summary>
    private const int LearningScans = 12;

    /// <summary>Sightings from one copy of the best surface to the next.</summary>
    private const int CopyInterval = 3;

    /// <summary>A return farther than this outside the box is a neighbour's, m.</summary>
    private const double Margin = 0.3;

    private readonly Track _track;
    private readonly long _generation;
    private readonly ReturnCloud _cloud = new();
    private readonly List<ShapeStage> _stages = [];
    private ShapeStage? _best;
    private int _sightings, _sightingsOfModel, _nextStage, _worth;
    private double _frontYaw;
    private string _model = "", _class = "";
    private bool _hasMoved;

    /// <summary>Starts from the returns that the body remembers.</summary>
    public GrowingShape(Track track, long stamp)
    {
        (_track, _generation) = (track, track.Body.Generation);
        var turn = Vec2.FromAngle(track.Body.Turned);
        foreach (var point in track.Body.Returns)
        {
            _cloud.Add(point.Widen().Xy.OutOf(turn).WithZ(point.Z), stamp);
        }
    }

    public static bool IsWorthKeeping(Track track) => track is { IsConfirmed: true, IsOnEgo: false, IsRoadUser: true };

    public bool Follows(Track track) => track == _track && track.Body.Generation == _generation;

    public void Add(long stamp, ScanReturns returns, Mesh scratch)
    {
        var (shown, frame) = (_track.Object, _track.Body.SteadyFrame);
        var placement = Placement.Of(_track.Body, shown.IsReversed);
        var (reach, isSeen) = (shown.Size / 2 + new Vec3(Margin, Margin, Margin), false);
        foreach (var i in returns.Of(_track.Id))
        {
            var point = frame.Local(returns.TrackedPlaceOf(i), returns.TimeOf(i));
            var (x, y, z) = placement.Local(point);
            if (Math.Abs(x) < reach.X && Math.Abs(y) < reach.Y && Math.Abs(z) < reach.Z)
            {
                _cloud.Add(point, stamp);
            }

            isSeen = true;
        }

        (_frontYaw, _hasMoved) = (placement.Yaw, _hasMoved || !shown.IsStationary);
        _class = shown.Class != "unknown" || _class.Length == 0 ? shown.Class : _class;
        if (isSeen || _best is null)
        {
            CopySurface(stamp, placement, scratch);
        }
    }

    /// <summary>Null if it never had a surface.</summary>
    public LearnedShape? Finish(long id)
    {
        if (_best is null)
        {
            return null;
        }

        // Which end is the front may have been found only after the best surface.
        var final = Math.Abs(Angles.Wrap(_frontYaw - _best.Placement.Yaw)) < Math.PI / 2 ? _best : _best with
        {
            Placement = _best.Placement with { Yaw = _best.Placement.Yaw + Math.PI },
            Vertices = Array.ConvertAll(_best.Vertices, vertex => new Vec3(-vertex.X, -vertex.Y, vertex.Z)),
        };
        var stages = _stages.Where(stage => stage.Stamp != final.Stamp).Append(final).OrderBy(stage => stage.Stamp).ToList();
        return new(
            [.. stages.Select(stage => stage with { Placement = final.Placement.Local(stage.Placement), Returns = _cloud.Returns.Count(kept => kept.Stamp <= stage.Stamp) })],
            stages.IndexOf(final),
            [.. _cloud.Returns.Select(kept => final.Placement.Local(kept.Point))])
        { Id = id, Class = _class, HasMoved = _hasMoved };
    }

    private void CopySurface(long stamp, Placement placement, Mesh scratch)
    {
        var shown = _track.Object;
        (_sightings, _sightingsOfModel, _model) = (_sightings + 1, shown.Model == _model ? _sightingsOfModel + 1 : 1, shown.Model);

        // A higher mode has a richer model; once that has had time to learn, its shape is not given up for a later, plainer one.
        var worth = Math.Min(_sightingsOfModel, LearningScans) * (1 + (int)shown.Mode) + (shown.Mode > 0 ? LearningScans : 0);
        var isBest = worth > _worth || (worth == _worth && _sightings % CopyInterval == 0);
        var isStage = _sightingsOfModel == 1 || _sightings >= _nextStage;
        if ((!isBest && !isStage) || !Soundness.TryBuildMesh(shown, scratch) || Math.Max(scratch.Triangles.Length, scratch.Vertices.Length) > 3 * MostTriangles)
        {
            return;
        }

        var stage = new ShapeStage(stamp, shown.Model, placement, shown.Size, scratch.Vertices.ToArray(), scratch.Triangles.ToArray());
        (_best, _worth) = isBest ? (stage, worth) : (_best, _worth);
        if (isStage)
        {
            // A shape changes most while it is young.
            _nextStage = _sightings + 1 + _sightings / 2;
            _stages.Add(stage);
        }

        if (_stages.Count > MostStages)
        {
            _stages.RemoveAt(Enumerable.Range(1, _stages.Count - 2).MinBy(i => _stages[i + 1].Stamp - _stages[i].Stamp));
        }
    }
}
