using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>
/// Builds the markers. Each kind has its namespace, and in it a marker's id is its object's. Points are relative to the
/// marker's pose, which keeps them exact in a viewer's floats.
/// </summary>
internal sealed class MarkersBuilder
{
    /// <summary>The deviation that is shown in full red, m.</summary>
    private const double WorstDeviation = 0.3;

    /// <summary>RViz warns of a marker with no length, m.</summary>
    private const double Shortest = 0.05;

    private static readonly string[] Namespaces = ["surface", "outline", "velocity", "label", "uncertainty"];

    private static readonly ColorMsg White = new(1, 1, 1, 1);

    private readonly Mesh _mesh = new();
    private List<(long Id, int Kinds)> _shown = new(Outputs.UsualObjects);
    private List<(long Id, int Kinds)> _showing = new(Outputs.UsualObjects);
    private MarkerArrayMsg _message = new() { Markers = Sequence<MarkerMsg>.WithCapacity(2 * Outputs.UsualObjects) };
    private Sequence<PointMsg> _points = Sequence<PointMsg>.WithCapacity(128 * Outputs.UsualObjects);
    private Sequence<ColorMsg> _colours;
    private Utf8Text _text;
    private HeaderMsg _header;
    private DurationMsg _lifetime;
    private ColorMsg _colour;
    private bool _mustClear;
    private int _kinds;

    private enum Kind
    {
        Surface,
        Outline,
        Velocity,
        Label,
        Uncertainty,
    }

    public void Clear() => _mustClear = true;

    /// <summary>The objects are in order of id.</summary>
    public ref MarkerArrayMsg Build(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, double lifetime, bool withUncertainty, ColourBy colours = ColourBy.Class)
    {
        (_header, _lifetime, _mesh.WantsDeviations) = (header, DurationMsg.FromSeconds(lifetime), withUncertainty);
        _message.Markers.Clear();
        _points.Clear();
        _colours.Clear();
        _text.Clear();
        _showing.Clear();
        if (_mustClear)
        {
            Next("", 0, MarkerMsg.Deleteall);
            _shown.Clear();
            _mustClear = false;
        }

        foreach (var item in objects)
        {
            (_kinds, _colour) = (0, Palette.Of(item, colours));
            Draw(item);
            _showing.Add((item.Id, _kinds));
        }

        DeleteLeftovers();
        (_shown, _showing) = (_showing, _shown);
        return ref _message;
    }

    private static Pose Upright(Vec3 position) => new(position, Quat.Identity);

    private void Draw(TrackedObject item)
    {
        var hasSurface = Soundness.TryBuildMesh(item, _mesh);
        if (hasSurface)
        {
            DrawSurface(item);
        }
        else if (item.Footprint.Length > 1)
        {
            DrawOutline(item);
        }

        if (item.Velocity.Length > Shortest)
        {
            DrawVelocity(item);
        }

        if (!item.IsStationary || item.Class != "unknown")
        {
            DrawLabel(item);
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void DrawSurface(TrackedObject item)
    {
        var (first, corners) = (_points.Count, _mesh.Triangles.Length);
        var points = _points.Next(corners);
        var vertices = _mesh.Vertices;
        var triangles = _mesh.Triangles;
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = vertices[triangles[i]];
        }

        Add(Kind.Surface, MarkerMsg.TriangleList, item, item.Pose, new(1, 1, 1)).Points = _points.From(first);
        if (_mesh.WantsDeviations && _mesh.Deviations.ContainsAnyExcept(0))
        {
            var colours = _colours.Next(corners);
            for (var i = 0; i < corners; i++)
            {
                var doubt = (float)Math.Clamp(_mesh.Deviations[triangles[i]] / WorstDeviation, 0, 1);
                colours[i] = new(doubt, 0.35f, 1 - doubt, 1);
            }

            // A skin just outside the surface, so that the two do not flicker through each other.
            ref var skin = ref Add(Kind.Uncertainty, MarkerMsg.TriangleList, item, item.Pose, new(1.02, 1.02, 1.02));
            (skin.Points, skin.Colors, skin.Color) = (_points.From(first), _colours.From(_colours.Count - corners), White);
        }
    }

    /// <summary>One stroke: round the bottom, up, and round the top.</summary>
    private void DrawOutline(TrackedObject item)
    {
        var outline = item.Footprint;
        var (first, centre, top, loop) = (_points.Count, item.Pose.Position, item.Size.Z / 2, outline.Length + 1);
        var points = _points.Next(2 * loop);
        for (var i = 0; i < loop; i++)
        {
            var corner = outline[i < outline.Length ? i : 0] - centre.Xy;
            (points[i], points[loop + i]) = (corner.WithZ(-top), corner.WithZ(top));
        }

        Add(Kind.Outline, MarkerMsg.LineStrip, item, Upright(centre), new(0.05, 0, 0)).Points = _points.From(first);
    }

    /// <summary>Above the object, as long as the way that it goes in a second.</summary>
    private void DrawVelocity(TrackedObject item)
    {
        var (first, thickness) = (_points.Count, Math.Clamp(item.Size.Y / 10, 0.03, 0.15));
        _points.Add(default);
        _points.Add(item.Velocity);
        var scale = new Vec3(thickness, 2.5 * thickness, Math.Min(4 * thickness, item.Velocity.Length / 2));
        Add(Kind.Velocity, MarkerMsg.Arrow, item, Upright(item.Pose.Position + new Vec3(0, 0, item.Size.Z / 2 + thickness)), scale).Points = _points.From(first);
    }

    /// <summary>In lines, because RViz 2 draws a space as wide as a word.</summary>
    private void DrawLabel(TrackedObject item)
    {
        var (first, height) = (_text.Bytes.Length, Math.Clamp(item.Size.Z / 3, 0.12, 0.5));
        _text.Append(item.Class);
        _text.Append("#");
        _text.Append(item.Id, "D");
        if (!item.IsStationary)
        {
            _text.Append("\n");
            _text.Append(item.Velocity.Length, "F1");
            _text.Append("m/s");
        }

        ref var label = ref Add(Kind.Label, MarkerMsg.TextViewFacing, item, Upright(item.Pose.Position + new Vec3(0, 0, item.Size.Z / 2 + 2 * height)), new(0, 0, height));
        (label.Text, label.Color) = (_text.From(first), White);
    }

    private void DeleteLeftovers()
    {
        var next = 0;
        foreach (var (id, kinds) in _shown)
        {
            while (next < _showing.Count && _showing[next].Id < id)
            {
                next++;
            }

            for (var gone = next < _showing.Count && _showing[next].Id == id ? kinds & ~_showing[next].Kinds : kinds; gone != 0; gone &= gone - 1)
            {
                Next(Namespaces[BitOperations.TrailingZeroCount(gone)], id, MarkerMsg.Delete);
            }
        }
    }

    private ref MarkerMsg Add(Kind kind, int type, TrackedObject item, Pose pose, Vec3 scale)
    {
        _kinds |= 1 << (int)kind;
        ref var marker = ref Next(Namespaces[(int)kind], item.Id, MarkerMsg.Add);
        (marker.Type, marker.Pose, marker.Scale, marker.Color, marker.Lifetime) = (type, pose, scale, _colour, _lifetime);
        return ref marker;
    }

    private ref MarkerMsg Next(string space, long id, int action)
    {
        ref var marker = ref _message.Markers.Next();
        marker = default;
        (marker.Header, marker.Ns, marker.Id, marker.Action, marker.Pose.Orientation.W) = (_header, space, (int)(id & int.MaxValue), action, 1);
        return ref marker;
    }
}
