using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Writes <c>extent_tracker/TrackedObjects</c>, an object at a time.</summary>
internal sealed class ObjectsBuilder(MessageWriter writer)
{
    private readonly Mesh _mesh = new();
    private TrackedObjectsMsg _message;
    private TrackedObjectMsg _entry;

    public ReadOnlyMemory<byte> Write(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, IReadOnlyList<string> classes, PublishOptions options)
    {
        _message.Header = header;
        _message.ClassNames.Resize(classes.Count);
        for (var i = 0; i < classes.Count; i++)
        {
            _message.ClassNames[i] = classes[i];
        }

        writer.Write(ref _message);
        _mesh.WantsDeviations = options.Uncertainty;
        foreach (var item in objects)
        {
            Describe(item, ref _entry);
            if (!options.Meshes || !Soundness.TryBuildMesh(item, _mesh))
            {
                _mesh.Clear();
            }

            CopyMesh(ref _entry);
            writer.Append(ref _entry);
        }

        return writer.Written;
    }

    private static void Describe(TrackedObject item, ref TrackedObjectMsg entry)
    {
        entry.Id = (ulong)item.Id;
        entry.ExistenceProbability = (float)item.ExistenceProbability;
        entry.ClassName = item.Class;
        Narrow(item.ClassProbabilities, ref entry.ClassProbabilities);
        Soundness.Describe(item, ref entry.Pose);
        entry.Twist.Twist = new(item.Velocity, new Vec3(0, 0, item.YawRate));
        Soundness.Fill(ref entry.Twist.Covariance, item.VelocityCovariance, item.YawRateVariance);
        entry.IsStationary = item.IsStationary;
        entry.IsFrontKnown = item.IsFrontKnown;
        entry.Size = item.Size;
        entry.Mode = (byte)item.Mode;
        entry.Model = item.Model;
        entry.Relevance = (float)item.Relevance;

        var bottom = item.Pose.Position.Z - item.Size.Z / 2;
        var corners = entry.Footprint.Resize(item.Footprint.Length);
        for (var i = 0; i < corners.Length; i++)
        {
            corners[i] = item.Footprint[i].WithZ(bottom);
        }
    }

    private static void Narrow(ReadOnlySpan<double> values, ref Sequence<float> field)
    {
        var floats = field.Resize(values.Length);
        for (var i = 0; i < floats.Length; i++)
        {
            floats[i] = (float)values[i];
        }
    }

    private void CopyMesh(ref TrackedObjectMsg entry)
    {
        MemoryMarshal.Cast<Vec3, PointMsg>(_mesh.Vertices).CopyTo(entry.Mesh.Vertices.Resize(_mesh.Vertices.Length));
        MemoryMarshal.Cast<int, MeshTriangleMsg>(_mesh.Triangles).CopyTo(entry.Mesh.Triangles.Resize(_mesh.Triangles.Length / 3));
        Narrow(_mesh.WantsDeviations ? _mesh.Deviations : [], ref entry.MeshDeviations);
    }
}
