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
internal sealed class MarkersBuilder(MessageWriter writer)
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
    private Sequence<PointMsg> _points;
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
    public ReadOnlyMemory<byte> Write(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, double lifetime, bool withUncertainty, ColourBy colours = ColourBy.Class)
    {
        (_header, _lifetime, _mesh.WantsDeviations) = (header, DurationMsg.FromSeconds(lifetime), withUncertainty);
        var none = default(MarkerArrayMsg);
        writer.Write(ref none);
        _showing.Clear();
        if (_mustClear)
        {
            Delete("", 0, MarkerMsg.Deleteall);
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
        return writer.Written;
    }

    private static Pose Upright(Vec3 position) => new(position, Quat.Identity);

    private static Pose Above(TrackedObject item, double gap) => Upright(item.Pose.Position + new Vec3(0, 0, item.Size.Z / 2 + gap));

    private static int MarkerId(long id) => (int)(id & int.MaxValue);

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
        var points = _points.Resize(_mesh.Triangles.Length);
        var vertices = _mesh.Vertices;
        var triangles = _mesh.Triangles;
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = vertices[triangles[i]];
        }

        var surface = new MarkerMsg { Type = MarkerMsg.TriangleList, Pose = item.Pose, Scale = new Vec3(1, 1, 1), Color = _colour, Points = _points };
        Add(Kind.Surface, item, ref surface);
        if (_mesh.WantsDeviations && _mesh.Deviations.ContainsAnyExcept(0))
        {
            var colours = _colours.Resize(points.Length);
            for (var i = 0; i < colours.Length; i++)
            {
                var doubt = (float)Math.Clamp(_mesh.Deviations[triangles[i]] / WorstDeviation, 0, 1);
                colours[i] = new(doubt, 0.35f, 1 - doubt, 1);
            }

            // A skin just outside the surface, so that the two do not flicker through each other.
            (surface.Scale, surface.Colors, surface.Color) = (new Vec3(1.02, 1.02, 1.02), _colours, White);
            Add(Kind.Uncertainty, item, ref surface);
        }
    }

    /// <summary>One stroke: round the bottom, up, and round the top.</summary>
    private void DrawOutline(TrackedObject item)
    {
        var outline = item.Footprint;
        var (centre, top, loop) = (item.Pose.Position, item.Size.Z / 2, outline.Length + 1);
        var points = _points.Resize(2 * loop);
        for (var i = 0; i < loop; i++)
        {
            var corner = outline[i < outline.Length ? i : 0] - centre.Xy;
            (points[i], points[loop + i]) = (corner.WithZ(-top), corner.WithZ(top));
        }

        var stroke = new MarkerMsg { Type = MarkerMsg.LineStrip, Pose = Upright(centre), Scale = new Vec3(0.05, 0, 0), Color = _colour, Points = _points };
        Add(Kind.Outline, item, ref stroke);
    }

    /// <summary>Above the object, as long as the way that it goes in a second.</summary>
    private void DrawVelocity(TrackedObject item)
    {
        var thickness = Math.Clamp(item.Size.Y / 10, 0.03, 0.15);
        _points.Clear();
        _points.Add(default);
        _points.Add(item.Velocity);
        var scale = new Vec3(thickness, 2.5 * thickness, Math.Min(4 * thickness, item.Velocity.Length / 2));
        var arrow = new MarkerMsg { Type = MarkerMsg.Arrow, Pose = Above(item, thickness), Scale = scale, Color = _colour, Points = _points };
        Add(Kind.Velocity, item, ref arrow);
    }

    /// <summary>In lines, because RViz 2 draws a space as wide as a word.</summary>
    private void DrawLabel(TrackedObject item)
    {
        var height = Math.Clamp(item.Size.Z / 3, 0.12, 0.5);
        _text.Clear();
        _text.Append(item.Class);
        _text.Append("#");
        _text.Append(item.Id, "D");
        if (!item.IsStationary)
        {
            _text.Append("\n");
            _text.Append(item.Velocity.Length, "F1");
            _text.Append("m/s");
        }

        var label = new MarkerMsg { Type = MarkerMsg.TextViewFacing, Pose = Above(item, 2 * height), Scale = new Vec3(0, 0, height), Color = White, Text = _text };
        Add(Kind.Label, item, ref label);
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
                Delete(Namespaces[BitOperations.TrailingZeroCount(gone)], id, MarkerMsg.Delete);
            }
        }
    }

    private void Add(Kind kind, TrackedObject item, ref MarkerMsg marker)
    {
        _kinds |= 1 << (int)kind;
        (marker.Header, marker.Ns, marker.Id, marker.Action, marker.Lifetime) = (_header, Namespaces[(int)kind], MarkerId(item.Id), MarkerMsg.Add, _lifetime);
        writer.Append(ref marker);
    }

    private void Delete(string space, long id, int action)
    {
        var marker = new MarkerMsg { Header = _header, Ns = space, Id = MarkerId(id), Action = action, Pose = Pose.Identity };
        writer.Append(ref marker);
    }
}
