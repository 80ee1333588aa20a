using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tests.Models.Contract;

public sealed class RobustnessContractTests : ModelContract
{
    [Theory, MemberData(nameof(Models))]
    public void Utm_coordinates_give_the_same_result(string name)
    {
        var (near, origin) = (new Subject(), new Vec3(691_000, 5_334_000, 520));
        var here = near.Track(ModelKind.Named(name), 15).Estimate;
        var there = (near with { Origin = origin }).Track(ModelKind.Named(name), 15).Estimate;

        AtMost(0.02, (there.Centre - origin - here.Centre).Length, "difference in centre");
        AtMost(0.05, (there.Velocity - here.Velocity).Length, "difference in velocity");
        AtMost(0.02, (there.Size - here.Size).Length, "difference in size");
    }

    [Theory, MemberData(nameof(Models))]
    public void One_two_collinear_or_identical_points_give_finite_output(string name)
    {
        var kind = ModelKind.Named(name);
        var cases =
            from layout in new (int Count, Vec3 Step)[] { (1, default), (2, new(0, 0.1, 0)), (8, new(0, 0.1, 0)), (8, new(0.1, 0, 0)), (8, new(0, 0, 0.1)), (8, default) }
            from coverage in Enum.GetValues<Coverage>()
            from hasEnds in new[] { true, false }
            select (layout.Count, layout.Step, coverage, hasEnds);
        foreach (var (count, step, coverage, hasEnds) in cases)
        {
            var subject = new Subject { From = new(10, 0), Heading = 0, Speed = 0, Size = new(0.1, 0.1, 0.1), Coverage = coverage, HasEnds = hasEnds };
            var centre = subject.CentreAt(0);
            var sighting = subject.See(0, 1) with { Points = [.. Enumerable.Range(0, count).Select(i => new SurfacePoint(centre + step * i))] };
            var body = Started(kind, subject.Newborn);
            for (var scan = 0; scan <= 12; scan++)
            {
                Assert.InRange(subject.Show(body, sighting).Surprise, 0, double.MaxValue);
                body.Predict(Subject.Period, subject.Gait);
            }

            var what = $"on {count} {coverage} points {step.Length} m apart (ends: {hasEnds})";
            AssertFinite(body, centre, what);
            AtMost(2, (body.Estimate.Centre - centre).Length, $"drift {what}");
        }
    }

    [Theory, MemberData(nameof(Models))]
    public void An_empty_view_changes_nothing(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject());
        var empty = new Sighting([], subject.Sensor, 0.02, Coverage.Facing);
        var body = Started(kind, subject.Known);
        body.Update(empty.View);
        AssertFinite(body, subject.CentreAt(0), "when started with no points");

        subject.Follow(body, 1, 8);
        body.Predict(Subject.Period, subject.Gait);
        var before = body.Estimate;

        Assert.InRange(body.Update(empty.View).Surprise, 0, 1);
        AtMost(1e-6, (body.Estimate.Centre - before.Centre).Length + (body.Estimate.Velocity - before.Velocity).Length, "the change");
        AtMost(1, VelocityError(body, subject, 9), "velocity error");
    }

    [Theory, MemberData(nameof(Models))]
    public void Equal_calls_give_equal_results_even_after_another_object(string name)
    {
        var (kind, subject) = (ModelKind.Named(name), new Subject());
        var fresh = subject.Track(kind, 8);
        var reused = new Subject { From = new(5, -9), Heading = 2, YawRate = 0.3, Size = new(9, 2.5, 3) }.Track(kind, 7);
        MeshOf(reused);
        reused.Start(subject.Newborn);
        subject.Show(reused, subject.See(0));
        subject.Follow(reused, 1, 8);

        Assert.True(fresh.Estimate == reused.Estimate, "the estimates differ");
        Assert.True(MeshOf(fresh).Vertices.SequenceEqual(MeshOf(reused).Vertices), "the meshes differ");
    }

    [Theory, MemberData(nameof(Models))]
    public void Nothing_is_allocated_once_warm(string name)
    {
        var (kind, subject, mesh) = (ModelKind.Named(name), new Subject(), new Mesh { WantsDeviations = true });
        var (body, from) = (Started(kind, subject.Newborn), subject.Newborn);
        Subject[] views = [subject, subject with { HasEnds = false }, subject with { Coverage = Coverage.Scattered }, subject with { Coverage = Coverage.Surrounding }];
        var sightings = Enumerable.Range(0, 9)
            .Select(scan => views[scan % views.Length].See(scan) with { RangeRates = [new(subject.CentreAt(scan * Subject.Period), new(1, 0, 0), 7.8, 0.04)] })
            .ToArray();

        long Run()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            body.Start(from);
            foreach (var sighting in sightings)
            {
                subject.Show(body, sighting);
                body.Switch(null, kind.Remembers);
                body.Switch(kind);
                body.Predict(Subject.Period, subject.Gait);
                body.Update(sighting.View);
                body.Score(new(from.Centre), 0.05);
                mesh.Clear();
                body.BuildMesh(mesh);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The least of several runs, since the runtime itself allocates when it compiles or loads something.
        Assert.Equal(0, Enumerable.Range(0, 4).Min(_ => Run()));
    }

    [Theory, MemberData(nameof(Models))]
    public void No_sequence_of_valid_calls_gives_nan_or_an_indefinite_covariance(string name)
    {
        var kind = ModelKind.Named(name);
        var body = Started(kind, new Subject().Newborn);
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
            double Scale(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

            var subject = new Subject
            {
                From = Vec2.FromAngle(Between(-4, 4)) * Scale(0.5, 150),
                Heading = Between(-4, 4),
                Speed = seed % 4 == 0 ? 0 : Between(-30, 30),
                YawRate = Between(-1, 1),
                Size = new(Scale(0.1, 40), Scale(0.1, 5), Scale(0.1, 4)),
            };
            body.Start(seed % 2 == 0 ? subject.Newborn : subject.Known);
            subject.Show(body, subject.See(0, random.Next(Subject.Returns + 1)));
            for (var scan = 1; scan <= 15; scan++)
            {
                // Clusters that jump, change their size and come from any sensor, at any interval.
                var view = subject with
                {
                    From = subject.From + Vec2.FromAngle(Between(-4, 4)) * Scale(0.01, 3),
                    Size = subject.Size * Scale(0.5, 2),
                    Coverage = (Coverage)random.Next(3),
                    HasEnds = random.Next(3) > 0,
                    Delay = _ => 0.02 * (seed % 9 - 4),
                };
                var rate = new RangeRate(view.CentreAt(scan * Subject.Period), Vec2.FromAngle(Between(-4, 4)).WithZ(0), Between(-30, 30), Scale(1e-4, 4));
                body.Predict(random.Next(8) switch { 0 => 0, 1 => 2, _ => Subject.Period }, (Gait)random.Next(3));
                body.Turn(random.Next(8) == 0 ? Between(-2, 2) : 0);
                var sighting = view.See(scan, random.Next(2) == 0 ? random.Next(4) : Subject.Returns, body);
                var innovation = view.Show(body, sighting with { Noise = Scale(0.005, 1), RangeRates = random.Next(3) == 0 ? [rate] : [] }).Surprise;

                Assert.True(innovation >= 0 && double.IsFinite(innovation), $"innovation {innovation} with seed {seed}, scan {scan}");
                AssertSound(body, $"with seed {seed}, scan {scan}");
            }

            AssertFinite(body, subject.CentreAt(1.5), $"with seed {seed}");
        }
    }

    private static Body Started(ModelKind kind, Estimate from)
    {
        var body = new Body(new(new()));
        body.Switch(kind);
        body.Start(from);
        return body;
    }

    private static void AssertFinite(Body body, Vec3 probe, string when)
    {
        AssertSound(body, when);
        Assert.True(double.IsFinite(body.Score(new(probe), 0.05) + body.Score(new(body.Estimate.Centre), 0.05)), $"the score is not finite {when}");
        Assert.True(MeshOf(body).Vertices.ToArray().All(vertex => vertex.IsFinite), $"the mesh is not finite {when}");
    }
}
