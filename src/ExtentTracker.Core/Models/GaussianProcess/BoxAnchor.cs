using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>Measurements of the pose alone. They hold a shape that is seen from one side, or hardly at all, in its place.</summary>
internal sealed class BoxAnchor(GaussianState state, RigidMotion motion)
{
    /// <summary>Metres: a box's top is known to about the gap between two lidar rings.</summary>
    private const double HeightDeviation = 0.15;

    /// <summary>Radians: how far something that stands on the ground leans.</summary>
    private const double TiltDeviation = 0.1;

    /// <summary>Radians a second. Nothing on a road spins, and a round object's returns cannot say so.</summary>
    private const double RateDeviation = 1.5;

    /// <summary>Applies a box's centre and yaw, and returns the normalised innovation squared of the centre for each axis.</summary>
    public double Apply(in BoxFix box)
    {
        var surprise = ApplyCentre(box.Centre.Xy, box.CentreCovariance);
        Measure(RigidMotion.Position + 2, box.Centre.Z, HeightDeviation * HeightDeviation);
        Measure(RigidMotion.Yaw, Angles.Wrap(box.Yaw - motion.Orientation.Yaw, Math.PI), box.YawVariance);
        if (!motion.YawOnly)
        {
            var up = motion.Orientation.Rotate(new Vec3(0, 0, 1));
            Measure(RigidMotion.Rotation, up.Y, TiltDeviation * TiltDeviation);
            Measure(RigidMotion.Rotation + 1, -up.X, TiltDeviation * TiltDeviation);
        }

        Measure(RigidMotion.YawRate, 0, RateDeviation * RateDeviation);
        motion.FoldRotation();
        return surprise;
    }

    /// <summary>Takes reflections from anywhere in a body of this size as a measurement of its centre.</summary>
    public double ApplyCentroid(in Observation observation, Vec3 centre, Vec3 size)
    {
        Vec3 sum = default;
        foreach (var point in observation.Points)
        {
            sum += point.Position - motion[RigidMotion.Velocity] * point.Time - centre;
        }

        // An even spread has a variance of a twelfth of the size squared. Reflections favour the same few parts, so one share never averages out.
        var count = observation.Points.Length;
        var spread = Sym2.FromAxis(Vec2.FromAngle(motion.Orientation.Yaw), size.X * size.X / 12, size.Y * size.Y / 12);
        var covariance = spread * (1.0 / count + 0.1) + Sym2.Isotropic(observation.Noise * observation.Noise / count);
        var surprise = ApplyCentre((motion[RigidMotion.Position] + sum / count).Xy, covariance);
        Measure(RigidMotion.Velocity + 2, 0, 1);
        motion.FoldRotation();
        return surprise;
    }

    private double ApplyCentre(Vec2 centre, Sym2 covariance)
    {
        // The determinant of a covariance that is huge along one axis has lost its digits, so the minor variance gets a floor.
        var (axis, major, minor) = covariance.Eigen();
        return (MeasureAlong(axis.Left, centre, Math.Max(minor, 1e-6)) + MeasureAlong(axis, centre, major)) / 2;
    }

    private double MeasureAlong(Vec2 axis, Vec2 centre, double variance) =>
        state.Update([axis.X, axis.Y], axis.Dot(centre - motion[RigidMotion.Position].Xy), variance);

    private void Measure(int element, double value, double variance)
    {
        Span<double> row = stackalloc double[element + 1];
        row[element] = 1;
        state.Update(row, value - state[element], variance);
    }
}
