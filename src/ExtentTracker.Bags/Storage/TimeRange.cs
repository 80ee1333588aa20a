namespace ExtentTracker.Bags.Storage;

/// <summary>The log times from one to another, both included, ns.</summary>
internal readonly record struct TimeRange(long Start, long End)
{
    public static TimeRange All => new(long.MinValue, long.MaxValue);

    public bool Contains(long time) => time >= Start && time <= End;

    public bool Touches(Block block) => block.End >= Start && block.Start <= End;

    public TimeRange Widened(long before, long after) =>
        new(Math.Max(Start, long.MinValue + before) - before, Math.Min(End, long.MaxValue - after) + after);
}
