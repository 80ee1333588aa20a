using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Models.Contract;

public sealed class ShapeContractTests : ModelContract
{
    [Theory, MemberData(nameof(Models))]
    public void Score_is_negative_inside_and_grows_outside(string name)
    {
        var subject = new Subject();
        var body = subject.Track(ModelKind.Named(name), 25);
        var (centre, axes) = (subject.CentreAt(2.5), Quat.FromYaw(subject.Heading));
        var half = subject.Size / 2;

        AtMost(0, body.Score(new(centre), 0.05), "score of the centre");
        foreach (var face in new Vec3[] { new(half.X, 0, 0), new(-half.X, 0, 0), new(0, half.Y, 0), new(0, -half.Y, 0), new(0, 0, half.Z) })
        {
            double ScoreAt(double beyond, double noise) => body.Score(new(centre + axes.Rotate(face + face.Unit * beyond)), noise);

            AtMost(0, body.Score(new(centre + axes.Rotate(face * 0.4)), 0.05), "score well inside");
            Assert.InRange(ScoreAt(3, 0.05), 3, double.MaxValue);
            Assert.InRange(ScoreAt(6, 0.05), ScoreAt(3, 0.05) + 0.1, double.MaxValue);
            Assert.InRange(ScoreAt(3, 2), 0, 2);
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void Its_own_next_returns_pass_a_three_sigma_gate(string name)
    {
        var subject = new Subject();
        var body = subject.Track(ModelKind.Named(name), 25);
        body.Predict(Subject.Period, subject.Gait);

        AtMost(10, subject.See(26, 100).Points.Count(point => !(body.Score(point, 0.05) <= 3)), "the percentage outside");
    }

    [Theory, MemberData(nameof(Models))]
    public void Mesh_is_closed_faces_outwards_and_fills_the_box(string name)
    {
        foreach (var (scans, subject) in new (int, Subject)[] { (0, new()), (25, new()), (25, new() { HasEnds = false, Coverage = Coverage.Surrounding }) })
        {
            var body = subject.Track(ModelKind.Named(name), scans);
            var (mesh, size) = (MeshOf(body), body.Estimate.Size);
            var (vertices, triangles) = (mesh.Vertices.ToArray(), mesh.Triangles.ToArray().Chunk(3).ToArray());

            // Closed and consistently wound: each edge is walked as often one way as the other.
            var edges = triangles.SelectMany(t => t.Select((from, i) => (From: vertices[from], To: vertices[t[(i + 1) % 3]]))).CountBy(edge => edge).ToDictionary();
            AtMost(0, edges.Count(edge => edges.GetValueOrDefault((edge.Key.To, edge.Key.From)) != edge.Value), "the number of open edges");

            var volume = triangles.Sum(t => vertices[t[0]].Dot(vertices[t[1]].Cross(vertices[t[2]]))) / 6;
            Assert.InRange(volume / (size.X * size.Y * size.Z), 0.3, 1.15);

            var high = new Vec3(vertices.Max(v => v.X), vertices.Max(v => v.Y), vertices.Max(v => v.Z));
            var low = new Vec3(vertices.Min(v => v.X), vertices.Min(v => v.Y), vertices.Min(v => v.Z));
            AtMost(0.2, Math.Max(SizeError(high * 2, size), SizeError(low * -2, size)), $"relative gap between mesh and box after {scans} scans");
            Assert.All(mesh.Deviations.ToArray(), deviation => Assert.InRange(deviation, 0, 100));
        }
    }
}
