using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Draws predicted paths on the ground, each with the ellipse about its end. Every array replaces the one before.</summary>
internal sealed class PathMarkersBuilder
{
    /// <summary>The radius, in standard deviations, that holds 95 % of a Gaussian in the plane.</summary>
    private const double Bound = 2.448;

    private const int EllipseSides = 24;

    private MarkerArrayMsg _message;
    private Sequence<PointMsg> _points;
    private Utf8Text _text;

    public ref MarkerArrayMsg Build(in PredictedPathsMsg paths, double lifetime)
    {
        _message.Markers.Clear();
        _points.Clear();
        _text.Clear();
        _message.Markers.Add(new() { Header = paths.Header, Action = MarkerMsg.Deleteall, Pose = Pose.Identity });
        foreach (ref var path in paths.Paths)
        {
            var (start, collides) = (path.Points[0].Pose.Position.ToVec3(), float.IsFinite(path.TimeToCollision));
            var line = new MarkerMsg
            {
                Header = paths.Header,
                Id = (int)(path.Id & int.MaxValue),
                Type = MarkerMsg.LineStrip,
                Pose = new Pose(start - new Vec3(0, 0, path.Size.Z / 2), Quat.Identity),
                Scale = new Vec3(0.08, 0, 0),
                Color = collides ? Palette.CollidingPath : Palette.ClearPath,
                Lifetime = DurationMsg.FromSeconds(lifetime),
            };
            if (path.Velocity.ToVec3() != default)
            {
                _message.Markers.Add(line with { Ns = "path", Points = Trace(path.Points.Span, start) });
                _message.Markers.Add(line with { Ns = "spread", Points = Ellipse(path.Points.Span[^1], start), Scale = new Vec3(0.03, 0, 0) });
            }

            if (collides)
            {
                _message.Markers.Add(line with { Ns = "time_to_collision", Type = MarkerMsg.TextViewFacing, Scale = new Vec3(0, 0, 0.5), Text = Seconds(path.TimeToCollision) });
            }
        }

        return ref _message;
    }

    private Sequence<PointMsg> Trace(ReadOnlySpan<PathPointMsg> path, Vec3 origin)
    {
        foreach (var point in path)
        {
            _points.Add(point.Pose.Position.ToVec3() - origin);
        }

        return _points.From(_points.Count - path.Length);
    }

    private Sequence<PointMsg> Ellipse(in PathPointMsg point, Vec3 origin)
    {
        var (first, centre) = (_points.Count, point.Pose.Position.ToVec3() - origin);
        var (axis, major, minor) = new Sym2(point.Covariance[0], point.Covariance[1], point.Covariance[3]).Eigen();
        for (var i = 0; i <= EllipseSides; i++)
        {
            var unit = Vec2.FromAngle(Math.Tau * i / EllipseSides);
            var rim = new Vec2(unit.X * Math.Sqrt(major), unit.Y * Math.Sqrt(Math.Max(minor, 0))) * Bound;
            _points.Add(centre + rim.OutOf(axis).WithZ(0));
        }

        return _points.From(first);
    }

    private Utf8Text Seconds(double seconds)
    {
        var first = _text.Bytes.Length;
        _text.Append(seconds, "F1");
        _text.Append("s");
        return _text.From(first);
    }
}
