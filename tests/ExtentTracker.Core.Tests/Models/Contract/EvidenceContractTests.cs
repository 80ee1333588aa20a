using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;
using Xunit.Sdk;

namespace ExtentTracker.Core.Tests.Models.Contract;

/// <summary>A model must track by its own points. The ends, the memory and the box would otherwise carry one that does not.</summary>
public sealed class EvidenceContractTests : ModelContract
{
    private static readonly TrackerOptions ModelAlone = new() { Measurements = Measurements.Model };

    /// <summary>A model that keeps no returns declares that its box is its shape.</summary>
    public static TheoryData<string> Shaped => [.. ModelKind.All.Where(kind => kind.Remembers).Select(kind => kind.Name)];

    public static TheoryData<string> Boxes => [.. ModelKind.All.Where(kind => !kind.Remembers).Select(kind => kind.Name)];

    [Theory, MemberData(nameof(Shaped))]
    public void Its_own_residuals_move_the_body_with_its_points(string name) => AssertMovesWithItsPoints(ModelKind.Named(name));

    [Theory]
    [InlineData(typeof(DecliningModel))]
    [InlineData(typeof(PretendingModel))]
    public void A_model_that_ignores_its_points_fails_that_although_the_rest_would_carry_it(Type type)
    {
        var (kind, subject) = (new ModelKind(type, new("ignoring", 1, 64)), new Subject());

        AtMost(0.6, VelocityError(subject.Track(kind, 30), subject, 30), "velocity error with ends and memory");
        Assert.Throws<TrueException>(() => AssertMovesWithItsPoints(kind));
    }

    [Theory, MemberData(nameof(Shaped))]
    public void Finds_the_velocity_with_neither_ends_nor_memory_measuring(string name)
    {
        var subject = new Subject { From = new(12, 6), Heading = 0, Speed = 5, Options = ModelAlone };
        var body = subject.Track(ModelKind.Named(name), 30, subject.Known with { Velocity = new(4, 0, 0) });

        AtMost(0.5, VelocityError(body, subject, 30), "velocity error");
    }

    [Theory, MemberData(nameof(Shaped))]
    public void A_switch_seeds_the_shape_from_the_memory(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject { From = new(9, 5), Heading = 0, Speed = 0, Taper = 0.5 });
        var body = subject.Track(kind, 10);
        body.Switch(null, remembers: true);
        body.Switch(kind);
        var (seeded, returns) = (MeshOf(body), body.Returns.ToArray().Select(point => point.Widen() - body.Extent.Box.Centre).ToArray());
        body.Switch(null, remembers: false);
        body.Switch(kind);
        var unseeded = MeshOf(body);

        Assert.False(seeded.Vertices.SequenceEqual(unseeded.Vertices), "the memory changed nothing");
        AtMost(MeanDistance(returns, unseeded) + 0.01, MeanDistance(returns, seeded), "the returns' mean distance from the seeded surface");
    }

    [Theory, MemberData(nameof(Boxes))]
    public void A_model_whose_box_is_its_shape_publishes_that_box_and_follows_its_ends(string name)
    {
        var subject = new Subject { Options = new() { Measurements = Measurements.Ends } };
        var (body, box) = (subject.Track(ModelKind.Named(name), 30), new Mesh());
        box.AddBox(body.Estimate.Size);

        Assert.Equal(box.Vertices, MeshOf(body).Vertices);
        AtMost(0.3, VelocityError(body, subject, 30), "velocity error");
    }

    /// <summary>Two equal bodies' models are given one scan, with its points moved for one of them.</summary>
    private static void AssertMovesWithItsPoints(ModelKind kind)
    {
        var subject = new Subject { From = new(9, 6), Heading = 0, Speed = 2, Options = ModelAlone };
        foreach (var shift in new Vec2[] { new(0.1, 0), new(0, 0.1) })
        {
            var followed = (PositionAfter(shift) - PositionAfter(default)).Dot(shift) / shift.LengthSquared;
            Assert.True(followed is > 0.05 and < 1.5, FormattableString.Invariant($"it follows {followed:G3} of a shift by ({shift.X}, {shift.Y})"));
        }

        Vec2 PositionAfter(Vec2 shift)
        {
            var body = subject.Track(kind, 10, subject.Known);
            body.Predict(3 * Subject.Period, subject.Gait);
            var sighting = subject.See(13, kind.Points, body);
            var moved = sighting with { Points = [.. sighting.Points.Select(point => point with { Position = point.Position + shift.WithZ(0) })] };
            body.Model.Update(body.Kinematics, body.Extent, moved.View);
            return body.Kinematics.Position;
        }
    }

    /// <summary>To the nearest of many points on each triangle.</summary>
    private static double MeanDistance(Vec3[] points, Mesh mesh)
    {
        var (vertices, steps) = (mesh.Vertices.ToArray(), (int)Math.Ceiling(200 / Math.Sqrt(mesh.Triangles.Length / 3.0)));
        Vec3[] surface =
        [
            .. from corners in mesh.Triangles.ToArray().Chunk(3)
               from i in Enumerable.Range(0, steps + 1)
               from j in Enumerable.Range(0, steps + 1 - i)
               select (vertices[corners[0]] * i + vertices[corners[1]] * j + vertices[corners[2]] * (steps - i - j)) / steps,
        ];
        return points.Average(point => Math.Sqrt(surface.Min(sample => (sample - point).LengthSquared)));
    }

    /// <summary>Has no equations for any view.</summary>
    private class DecliningModel(TrackerOptions options) : IShapeModel
    {
        public GaussianState State => null;

        public MotionNoise Noise => MotionNoise.Of(options);

        public Box Bounds { get; private set; }

        public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered) => Bounds = extent.Box;

        public bool Suits(in Box box) => true;

        public void Predict(Kinematics kinematics, double seconds)
        {
        }

        public virtual bool Update(Kinematics kinematics, in ExtentBelief extent, in View view) => false;

        public double Score(in ExtentBelief extent, Vec3 point, double noise) => extent.Box.Score(point, noise);

        public void BuildMesh(in ExtentBelief extent, Mesh mesh) => mesh.AddBox(extent.Box.Size);
    }

    /// <summary>Copies the box's ends, and calls that its own measurement.</summary>
    private sealed class PretendingModel(TrackerOptions options) : DecliningModel(options)
    {
        public override bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
        {
            if (view.Ends is { } ends)
            {
                BoxMeasurement.ApplyEnds(kinematics, extent, ends, view.Sensor, 0);
            }

            return true;
        }
    }
}
