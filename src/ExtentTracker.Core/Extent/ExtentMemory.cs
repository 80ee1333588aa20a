namespace ExtentTracker.Core.Extent;

/// <summary>What has been seen of a track's size, along its box's axes.</summary>
internal record struct ExtentMemory(Dimension Length, Dimension Width, Dimension Height)
{
    /// <summary>Taller than any car or van, m.</summary>
    public const double LorryHeight = 2.7;

    public static ExtentMemory Unknown => new(Dimension.Unknown, Dimension.Unknown, Dimension.Unknown);

    /// <summary>Larger than any road user: a wall, a hedge or a bank.</summary>
    public bool IsOversize { get; init; }

    /// <summary>The most returns that one scan has had from it.</summary>
    public int MostReturns { get; init; }

    /// <summary>The longest that a vehicle of this height is, m: cars and vans about three times their height, lorries and buses more.</summary>
    public readonly double Longest => Height.Least > LorryHeight ? 20 : Math.Max(5.2, 3 * Height.Least);

    public readonly ExtentMemory Turned => this with { Length = Width, Width = Length };
}
