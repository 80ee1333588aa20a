using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>
/// The boxes that a body has had in its steady frame, and their weighted median. That outvotes the scans in which it had merged
/// with a neighbour, which the latest box or the mean would not.
/// </summary>
internal sealed class BoxVotes
{
    private const int Most = 128;

    private readonly List<(Cuboid Box, double Weight)> _votes = [];

    /// <summary>When it is full, the lightest vote makes room.</summary>
    public void Add(Cuboid box, double weight)
    {
        _votes.Add((box, weight));
        if (_votes.Count > Most)
        {
            _votes.Remove(_votes.MinBy(vote => vote.Weight));
        }
    }

    /// <summary>Of those that lie the same way round as the weightiest. There must be a vote.</summary>
    public Cuboid Median()
    {
        var yaw = _votes.MaxBy(vote => vote.Weight).Box.Yaw;
        var alike = _votes.FindAll(vote => Math.Abs(Angles.Wrap(vote.Box.Yaw - yaw, Math.PI)) < Math.PI / 4);
        return new(
            new(Of(box => box.Centre.X), Of(box => box.Centre.Y), Of(box => box.Centre.Z)),
            yaw + Of(box => Angles.Wrap(box.Yaw - yaw, Math.PI)),
            new(Of(box => box.Size.X), Of(box => box.Size.Y), Of(box => box.Size.Z)));

        double Of(Func<Cuboid, double> value)
        {
            var left = alike.Sum(vote => vote.Weight) / 2;
            return value(alike.OrderBy(vote => value(vote.Box)).First(vote => (left -= vote.Weight) <= 0).Box);
        }
    }
}
