using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Reports;

/// <summary>The learned shapes, within a budget. When that is full the least notable lose their stages and most of their returns, and then go.</summary>
internal sealed class Gallery(long budget, Func<string, int> indexOfClass, Func<long, double> timeOf)
{
    private const int MostReturns = 2500, BriefReturns = 150;

    /// <summary>The part of the budget that is kept for shapes in full.</summary>
    private const double FullShare = 0.3;

    private static readonly Comparer<Entry> MostNotableFirst = Comparer<Entry>.Create((a, b) => (b.Notability, a.Id).CompareTo((a.Notability, b.Id)));

    private readonly List<Entry> _entries = [];

    /// <summary>As JSON, the most notable first.</summary>
    public IEnumerable<byte[]> Shapes => _entries.Select(entry => entry.Full ?? entry.Brief);

    public void Add(LearnedShape shape)
    {
        // Movers with a class lead, then other road users, then other movers; among equals, what was seen best.
        var rank = (shape.Class == ObjectBox.Unknown ? 0 : 2) + (shape.HasMoved ? 1 : 0);
        var brief = shape with { Stages = [shape.Final], FinalIndex = 0 };
        var added = new Entry(shape.Id, rank * (ReturnCloud.Capacity + 1) + shape.Returns.Length, ToJson(brief, BriefReturns)) { Full = ToJson(shape, MostReturns) };
        var place = _entries.BinarySearch(added, MostNotableFirst);
        _entries.Insert(place < 0 ? ~place : place, added);

        var briefs = 0L;
        _entries.RemoveAll(entry => (briefs += entry.Brief.Length) > budget * (1 - FullShare));
        var spent = _entries.Sum(entry => (long)entry.Brief.Length);
        foreach (var entry in _entries.Where(entry => entry.Full is not null))
        {
            spent += entry.Full!.Length - entry.Brief.Length;
            entry.Full = spent <= budget ? entry.Full : null;
        }
    }

    private byte[] ToJson(LearnedShape shape, int mostReturns)
    {
        var (packer, returns, triangles) = (new Packer(), Thinning.Evenly(shape.Returns, mostReturns), Array.Empty<int>());
        packer.Points(returns).List(shape.Stages, stage =>
        {
            packer.Whole((long)stage.Returns * returns.Length / Math.Max(shape.Returns.Length, 1));
            packer.Vector(stage.Placement.Centre).Angle(stage.Placement.Yaw).Vector(stage.Size).Points(stage.Vertices);

            // A model mostly keeps its triangles, which are then left out.
            var last = 0;
            packer.List(stage.Triangles.SequenceEqual(triangles) ? [] : stage.Triangles, corner =>
            {
                packer.Whole(corner - last);
                last = corner;
            });
            triangles = stage.Triangles;
        });
        return PageJson.Of(new
        {
            shape.Id,
            Class = indexOfClass(shape.Class),
            shape.HasMoved,
            Final = shape.FinalIndex,
            Stages = shape.Stages.Select(stage => new { Time = timeOf(stage.Stamp), stage.Model }),
            Packed = packer.ToArray(),
        });
    }

    private sealed record Entry(long Id, int Notability, byte[] Brief)
    {
        public byte[]? Full { get; set; }
    }
}
