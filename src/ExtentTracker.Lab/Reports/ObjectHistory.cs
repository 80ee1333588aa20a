using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using static ExtentTracker.Lab.Reports.PageJson;

namespace ExtentTracker.Lab.Reports;

/// <summary>One object's speed, class and mode over its life, and the best shape that was learned for it.</summary>
internal sealed class ObjectHistory(long id)
{
    private const int MaxSamples = 240, MaxTriangles = 6000;

    /// <summary>Scans from one copy of the shape to the next.</summary>
    private const int ShapeInterval = 5;

    /// <summary>Scans that a model needs to learn a shape.</summary>
    private const int LearningScans = 12;

    private readonly Thinned<Sample> _samples = new(MaxSamples, _ => 1);
    private Sample _latest;
    private LearnedShape? _shape;
    private int _scans, _scansInMode, _shapeAge;
    private double _interest;

    public long Id => id;

    /// <summary>Grows with time spent moving, in a high mode and as a road user. Zero for structure that was never close.</summary>
    public double Notability => _shape is null ? 0 : _interest / Math.Sqrt(_scans);

    public void Add(double time, TrackedObject o, Mesh scratch)
    {
        _scansInMode = o.Mode == _latest.Mode ? _scansInMode + 1 : 1;
        _latest = new(time, o.Velocity.Xy.Length, Math.Sqrt(o.VelocityCovariance.Along(o.Velocity.Xy.Unit)), o.Class, o.Mode);
        if (_samples.WantsNext())
        {
            _samples.Add(_latest);
        }

        _scans++;
        _shapeAge++;
        _interest += (o.IsStationary ? 0 : 4) + (o.Class == "unknown" ? 0 : 2) + 0.5 * (int)o.Mode;

        // A higher mode has a richer model; once that has had time to learn, its shape is not given up for a later, plainer one.
        var worth = (1 + (int)o.Mode) * Math.Min(_scansInMode, LearningScans);
        var wanted = _shape is null || (worth >= _shape.Worth && _shapeAge >= ShapeInterval);
        if (wanted && _interest > 0 && o.TryBuildMesh(scratch) && scratch.Triangles.Length is > 0 and <= 3 * MaxTriangles && scratch.Vertices.Length <= 3 * MaxTriangles)
        {
            (_shape, _shapeAge) = (new(time, worth, o.Model, o.Size, scratch.Vertices.ToArray(), scratch.Triangles.ToArray()), 0);
        }
    }

    public byte[] ToJson()
    {
        var shape = _shape ?? throw new InvalidOperationException("Only a notable object is written.");
        return Of(new
        {
            id,
            @class = Clip(_samples.Items.CountBy(s => s.Class).MaxBy(held => held.Value).Key),
            model = shape.Model,
            shapeTime = Round(shape.Time, 3),
            size = new[] { Round(shape.Size.X), Round(shape.Size.Y), Round(shape.Size.Z) },
            vertices = shape.Vertices.SelectMany(v => new[] { Round(v.X, 3), Round(v.Y, 3), Round(v.Z, 3) }),
            triangles = shape.Triangles,
            samples = _samples.Items.Append(_latest).Distinct().Select(s => new object[] { Round(s.Time, 3), Round(s.Speed), Round(s.Deviation), Clip(s.Class), (int)s.Mode }),
        });
    }

    private readonly record struct Sample(double Time, double Speed, double Deviation, string Class, TrackMode Mode);

    private sealed record LearnedShape(double Time, int Worth, string Model, Vec3 Size, Vec3[] Vertices, int[] Triangles);
}
