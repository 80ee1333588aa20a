using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>A scan's objects with hindsight, in order of id, and the shapes of the road users that first show in it.</summary>
internal sealed record SmoothedScan(long Stamp, string FrameId, Pose Ego, IReadOnlyList<TrackedObject> Objects, IReadOnlyList<LearnedShape> Shapes);

/// <summary>The third pass, from the first scan to the last: smooths each chain's course, lays its final box on that, and gives ids in order of birth.</summary>
internal sealed class ForwardPass(IReadOnlyList<string> classes, double scale)
{
    /// <summary>Slower than this is standing, m/s.</summary>
    private const double Crawl = 0.2;

    /// <summary>A mover that goes faster than this moves, whatever the tracker thought then, m/s.</summary>
    private const double Walk = 0.7;

    private Dictionary<long, Life> _lives = [];
    private long _lastId;

    public IEnumerable<SmoothedScan> Run(Spool linked)
    {
        var structureIds = new StructureIds(() => ++_lastId);
        for (var earlier = 0.0; linked.Pop();)
        {
            var (scan, objects, shapes) = (LinkedScan.ReadFrom(linked), new List<TrackedObject>(), new List<LearnedShape>());
            scan.Openings.ForEach(dossier => _lives[dossier.Key] = new(dossier));
            _lives = scan.Links.ToDictionary(link => link.Chain, link => _lives[link.Chain]);
            foreach (var link in scan.Links.Where(link => link.IsEvident || _lives[link.Chain].Id > 0))
            {
                var life = _lives[link.Chain];
                life.Course = life.Id > 0 ? link.Course.Smoothed(life.Course, scan.Moment.Time - earlier) : link.Course;
                if (life.Id == 0)
                {
                    life.Id = ++_lastId;
                    var known = life.Dossier.Hindsight;
                    shapes.AddRange(life.Dossier.Shape is { } shape ? [shape with { Id = life.Id, Class = classes[known.Class], HasMoved = known.IsMover }] : []);
                }

                objects.Add(Describe(life, link, scan.Moment.Time));
            }

            objects.AddRange(Describe(scan, [.. objects.Select(item => new Cuboid(item.Pose.Position, item.Pose.Orientation.Yaw, item.Size))], structureIds));
            objects.ForEach(item => item.Carry(scan.Moment.Frame));
            earlier = scan.Moment.Time;
            yield return new(scan.Moment.Stamp, scan.FrameId, scan.Moment.Ego, [.. objects.OrderBy(item => item.Id)], shapes);
        }
    }

    private static Estimate Standing(in Cuboid box, double positionVariance, double yawVariance) => new()
    {
        Centre = box.Centre,
        Orientation = Quat.FromYaw(box.Yaw),
        Size = box.Size,
        PositionCovariance = Sym2.Isotropic(positionVariance),
        VelocityCovariance = default,
        YawVariance = yawVariance,
        YawRateVariance = 0,
        SizeVariance = default,
    };

    /// <summary>Structure that lies inside a road user was a glimpse of that.</summary>
    private static List<TrackedObject> Describe(LinkedScan scan, Cuboid[] roadUsers, StructureIds structureIds)
    {
        // Two tracks that were merged later have the same last id.
        var shown = scan.Structures
            .Where(structure => !Array.Exists(roadUsers, box => box.Covers(structure.Sighting.Box)))
            .DistinctBy(structure => structure.Id)
            .ToList();
        var ids = structureIds.Assign(shown.ToDictionary(structure => structure.Id, structure => structure.Sighting.Box), scan.Moment.Time);
        var items = new List<TrackedObject>();
        foreach (var (id, existence, model, sighting, outline) in shown)
        {
            items.Add(new(0)
            {
                Id = ids[id],
                Estimate = Standing(sighting.Box, sighting.PositionVariance, sighting.YawVariance),
                ExistenceProbability = existence,
                IsStationary = true,
                Mode = sighting.Mode,
                Model = model,
                Relevance = sighting.Relevance,
            });
            items[^1].Outline.AddRange(outline.Length > 0 ? outline.Select(corner => sighting.Box.Centre.Xy + corner.Widen()) : sighting.Box.Corners());
        }

        return items;
    }

    private TrackedObject Describe(Life life, in Link link, double time)
    {
        var (known, course) = (life.Dossier.Hindsight, life.Course);
        var box = known.Box.OutOf(new(course.Position, course.Yaw.Value));
        var velocity = course.Velocity + (box.Centre - course.Position).Xy.Left * course.Yaw.Rate;
        life.MovedAt = link.MovesAt == time ? time : life.MovedAt;
        var isExpected = link.MovesAt - time < Chain.Latency || time - life.MovedAt < Chain.Latency;
        var moves = known.IsMover && velocity.Length > (isExpected ? Crawl : Walk) * scale;
        var estimate = Standing(box, course.Deviation * course.Deviation, course.Yaw.Variance) with { VelocityCovariance = Sym2.Isotropic(course.VelocityVariance) };
        var item = new TrackedObject(0)
        {
            Id = life.Id,
            Class = classes[known.Class],
            Estimate = !moves ? estimate : estimate with
            {
                Velocity = velocity.WithZ(course.Z.Rate),
                Acceleration = new(course.X.Mean.Z, course.Y.Mean.Z, 0),
                YawRate = course.Yaw.Rate,
                YawRateVariance = course.Yaw.RateVariance,
            },
            ExistenceProbability = known.Existence,
            IsStationary = !moves,
            IsFrontKnown = known.IsFrontKnown,
            Mode = link.Mode,
            Model = life.Dossier.Model,
            Relevance = link.Relevance,
        };
        item.Outline.AddRange(box.Corners());
        return item;
    }

    /// <summary>A chain on its way forwards. It has no id until a scan shows it.</summary>
    private sealed class Life(Dossier dossier)
    {
        public Dossier Dossier => dossier;

        public long Id { get; set; }

        public Course Course { get; set; }

        /// <summary>When the tracker last called it moving.</summary>
        public double MovedAt { get; set; } = double.NegativeInfinity;
    }
}
