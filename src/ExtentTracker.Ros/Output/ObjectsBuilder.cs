using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds <c>extent_tracker/TrackedObjects</c>. All objects' arrays are views of a few shared buffers.</summary>
internal sealed class ObjectsBuilder
{
    private readonly Mesh _mesh = new();
    private TrackedObjectsMsg _message = new() { Objects = Sequence<TrackedObjectMsg>.WithCapacity(Outputs.UsualObjects) };
    private Sequence<PointMsg> _points = Sequence<PointMsg>.WithCapacity(16 * Outputs.UsualObjects);
    private Sequence<MeshTriangleMsg> _triangles;
    private Sequence<float> _floats = Sequence<float>.WithCapacity(8 * Outputs.UsualObjects);

    public ref TrackedObjectsMsg Build(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, IReadOnlyList<string> classes, PublishOptions options)
    {
        _message.Header = header;
        _message.ClassNames.Resize(classes.Count);
        for (var i = 0; i < classes.Count; i++)
        {
            _message.ClassNames[i] = classes[i];
        }

        _message.Objects.Clear();
        _points.Clear();
        _triangles.Clear();
        _floats.Clear();
        _mesh.WantsDeviations = options.Uncertainty;
        foreach (var item in objects)
        {
            ref var entry = ref _message.Objects.Next();
            Describe(item, ref entry);
            (entry.Mesh, entry.MeshDeviations) = (default, default);
            if (options.Meshes && Soundness.TryBuildMesh(item, _mesh))
            {
                AddMesh(ref entry);
            }
        }

        return ref _message;
    }

    private void Describe(TrackedObject item, ref TrackedObjectMsg entry)
    {
        entry.Id = (ulong)item.Id;
        entry.ExistenceProbability = (float)item.ExistenceProbability;
        entry.ClassName = item.Class;
        entry.ClassProbabilities = Floats(item.ClassProbabilities);
        Soundness.Describe(item, ref entry.Pose);
        entry.Twist.Twist = new(item.Velocity, new Vec3(0, 0, item.YawRate));
        Soundness.Fill(ref entry.Twist.Covariance, item.VelocityCovariance, item.YawRateVariance);
        entry.IsStationary = item.IsStationary;
        entry.IsFrontKnown = item.IsFrontKnown;
        entry.Size = item.Size;
        entry.Mode = (byte)item.Mode;
        entry.Model = item.Model;
        entry.Relevance = (float)item.Relevance;

        var (first, bottom) = (_points.Count, item.Pose.Position.Z - item.Size.Z / 2);
        var corners = _points.Next(item.Footprint.Length);
        for (var i = 0; i < corners.Length; i++)
        {
            corners[i] = item.Footprint[i].WithZ(bottom);
        }

        entry.Footprint = _points.From(first);
    }

    private void AddMesh(ref TrackedObjectMsg entry)
    {
        var (firstPoint, firstTriangle) = (_points.Count, _triangles.Count);
        MemoryMarshal.Cast<Vec3, PointMsg>(_mesh.Vertices).CopyTo(_points.Next(_mesh.Vertices.Length));
        MemoryMarshal.Cast<int, MeshTriangleMsg>(_mesh.Triangles).CopyTo(_triangles.Next(_mesh.Triangles.Length / 3));
        (entry.Mesh.Vertices, entry.Mesh.Triangles) = (_points.From(firstPoint), _triangles.From(firstTriangle));
        entry.MeshDeviations = _mesh.WantsDeviations ? Floats(_mesh.Deviations) : default;
    }

    private Sequence<float> Floats(ReadOnlySpan<double> values)
    {
        var floats = _floats.Next(values.Length);
        for (var i = 0; i < floats.Length; i++)
        {
            floats[i] = (float)values[i];
        }

        return _floats.From(_floats.Count - floats.Length);
    }
}
