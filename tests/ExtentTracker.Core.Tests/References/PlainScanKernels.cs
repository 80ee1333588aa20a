using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Tests.References;

/// <summary>The per-point and per-direction kernels of a scan, one value at a time.</summary>
internal static class PlainScanKernels
{
    public static void Place(in Scan scan, EgoOptions ego, float maxRange, PlacedCloud placed, int[] pixels, int[] centimetres)
    {
        var turn = Matrix4x4.CreateFromQuaternion(Narrow(scan.SensorPose.Orientation));
        var mounting = scan.EgoPose.Inverse * scan.SensorPose;
        var toEgo = Matrix4x4.CreateFromQuaternion(Narrow(mounting.Orientation)) * Matrix4x4.CreateTranslation(Narrow(mounting.Position));
        var (spin, velocity, rings) = (Narrow(scan.SensorTwist.Angular), Narrow(scan.SensorTwist.Linear), RingsPerRootMetre(maxRange));
        var isScattered = SweepPattern.IsScattered(scan);
        for (var i = 0; i < scan.Points.Count; i++)
        {
            var (point, time) = (new Vector3(scan.Points.X[i], scan.Points.Y[i], scan.Points.Z[i]), scan.Points.Time[i]);
            var (body, ray) = (Vector3.Transform(point, toEgo), Vector3.Transform(point, turn));
            var swing = Vector3.Cross(spin, ray) * time;
            ray += swing + Vector3.Cross(spin, swing) * (time / 2);
            var place = ray + velocity * time;
            ray = isScattered ? place : ray;
            float beam = MathF.Sqrt(ray.X * ray.X + ray.Y * ray.Y), range = MathF.Sqrt(place.X * place.X + place.Y * place.Y);
            var kept = beam > 0.02f && beam < maxRange && !(body.X < ego.Front && body.X > -ego.Rear && Math.Abs(body.Y) < ego.Width / 2);
            (placed.X[i], placed.Y[i], placed.Z[i], centimetres[i]) = (place.X, place.Y, place.Z, (int)(100 * beam));
            pixels[i] = kept ? Column(ray.X, ray.Y) * Rows + Row(ray.Z / beam) : NoPixel;
            placed.GroundCell[i] = kept && range < maxRange ? (int)(MathF.Sqrt(range) * rings) * Sectors + Column(place.X, place.Y) / (Columns / Sectors) : NoCell;
        }
    }

    public static void ScoreAlignment(ReadOnlySpan<Vector2> outline, float tolerance, Span<float> scores)
    {
        for (var d = 0; d < AlignmentKernel.Directions; d++)
        {
            var (sin, cos) = MathF.SinCos((float)(d * AlignmentKernel.Step));
            var misses = 0f;
            for (var i = 0; i < outline.Length; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    var pair = outline[i] - outline[j];
                    float along = cos * pair.X + sin * pair.Y, across = cos * pair.Y - sin * pair.X;
                    misses += float.MinNative(float.MinNative(along * along, across * across) / (tolerance * tolerance), 1) * float.MinNative(pair.LengthSquared() / 0.64f, 1);
                }
            }

            scores[d] = -misses / outline.Length;
        }
    }

    private static Vector3 Narrow(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z);

    private static Quaternion Narrow(Quat q) => new((float)q.X, (float)q.Y, (float)q.Z, (float)q.W);
}
