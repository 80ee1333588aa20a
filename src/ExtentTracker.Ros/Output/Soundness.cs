using System.Numerics;
using System.Runtime.InteropServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Output;

/// <summary>The last gate before the wire: no NaN and no indefinite covariance passes it.</summary>
internal static class Soundness
{
    /// <summary>Stands in for a variance that is not one, and says that nothing is known.</summary>
    private const double Unknown = 1e4;

    /// <summary>Nominal variances of what no model reports: 0.2 m of height, 0.1 rad of roll and pitch, and as much each second.</summary>
    private const double VerticalVariance = 0.04, TiltVariance = 0.01;

    /// <summary>The objects whose numbers are all finite, listed in the buffer.</summary>
    public static ReadOnlySpan<TrackedObject> Select(IReadOnlyList<TrackedObject> objects, List<TrackedObject> buffer)
    {
        buffer.Clear();
        for (var i = 0; i < objects.Count; i++)
        {
            var item = objects[i];
            var sum = item.Pose.Orientation.Norm + item.YawRate + item.ExistenceProbability + item.Relevance
                + Sum(item.ClassProbabilities) + Sum(MemoryMarshal.Cast<Vec2, double>(item.Footprint));
            if (double.IsFinite(sum) && (item.Pose.Position + item.Velocity + item.Acceleration + item.Size).IsFinite)
            {
                buffer.Add(item);
            }
        }

        return CollectionsMarshal.AsSpan(buffer);
    }

    /// <summary>False if the object has no surface, or none that is finite.</summary>
    public static bool TryBuildMesh(TrackedObject item, Mesh mesh) => item.TryBuildMesh(mesh) && !mesh.Triangles.IsEmpty
        && double.IsFinite(Sum(MemoryMarshal.Cast<Vec3, double>(mesh.Vertices)) + Sum(mesh.Deviations));

    public static void Describe(TrackedObject item, ref PoseWithCovarianceMsg pose)
    {
        pose.Pose = item.Pose;
        Fill(ref pose.Covariance, item.PositionCovariance, item.YawVariance);
    }

    public static Sym2 OrUnknown(Sym2 covariance) => covariance.IsPositiveDefinite ? covariance : Sym2.Isotropic(Unknown);

    /// <summary>Sets the elements that are ever not zero.</summary>
    public static void Fill(ref Covariance6 covariance, Sym2 plane, double yaw)
    {
        plane = OrUnknown(plane);
        (covariance[0], covariance[1], covariance[6], covariance[7]) = (plane.Xx, plane.Xy, plane.Xy, plane.Yy);
        (covariance[14], covariance[21], covariance[28]) = (VerticalVariance, TiltVariance, TiltVariance);
        covariance[35] = yaw > 0 && double.IsFinite(yaw) ? yaw : Unknown;
    }

    /// <summary>That of TensorPrimitives would have to be compiled at start, and these spans are short.</summary>
    private static double Sum(ReadOnlySpan<double> values)
    {
        var lanes = Vector<double>.Zero;
        foreach (var block in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            lanes += block;
        }

        var sum = Vector.Sum(lanes);
        foreach (var value in values[^(values.Length % Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }
}
