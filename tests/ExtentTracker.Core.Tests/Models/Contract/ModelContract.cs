using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tests.Models.Contract;

/// <summary>What the contract's test classes share. Each test runs for every registered body.</summary>
public abstract class ModelContract
{
    public static TheoryData<string> Models => [.. ModelKind.All.Select(kind => kind.Name)];

    private protected static void AtMost(double limit, double value, string what) =>
        Assert.True(value <= limit, FormattableString.Invariant($"{what} is {value:G4}, over {limit:G4}"));

    private protected static void AssertSound(Body body, string when)
    {
        var estimate = body.Estimate;
        if (!estimate.IsSound || estimate.SizeVariance is { X: < 0 } or { Y: < 0 })
        {
            Assert.Fail(FormattableString.Invariant(
                $"unsound {when}: {Describe(estimate.Centre)} size {Describe(estimate.Size)} velocity {Describe(estimate.Velocity)} {estimate.PositionCovariance} {estimate.VelocityCovariance} yaw variances {estimate.YawVariance} {estimate.YawRateVariance}"));
        }
    }

    private protected static double VelocityError(Body body, Subject subject, int scan) =>
        (body.Estimate.Velocity.Xy - subject.VelocityAt(scan * Subject.Period)).Length;

    private protected static double CentreError(Body body, Subject subject, int scan) =>
        (body.Estimate.Centre - subject.CentreAt(scan * Subject.Period)).Length;

    private protected static double AxisError(Body body, double yaw) => Math.Abs(Angles.Wrap(body.Estimate.Yaw - yaw, Math.PI));

    /// <summary>The largest relative error of a side.</summary>
    private protected static double SizeError(Vec3 size, Vec3 truth) =>
        Math.Max(Math.Max(Math.Abs(size.X / truth.X - 1), Math.Abs(size.Y / truth.Y - 1)), Math.Abs(size.Z / truth.Z - 1));

    private protected static Mesh MeshOf(Body body)
    {
        var mesh = new Mesh();
        body.BuildMesh(mesh);
        return mesh;
    }

    private static string Describe(Vec3 v) => FormattableString.Invariant($"({v.X}, {v.Y}, {v.Z})");
}
