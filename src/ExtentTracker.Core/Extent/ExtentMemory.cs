namespace ExtentTracker.Core.Extent;

/// <summary>What has been seen of a track's size, along its box's axes.</summary>
internal record struct ExtentMemory(Dimension Length, Dimension Width, Dimension Height)
{
    public static ExtentMemory Unknown => new(Dimension.Unknown, Dimension.Unknown, Dimension.Unknown);

    /// <summary>Larger than any road user: a wall, a hedge or a bank.</summary>
    public bool IsOversize { get; init; }

    /// <summary>The most returns that one scan has had from it.</summary>
    public int MostReturns { get; init; }

    public readonly ExtentMemory Turned => this with { Length = Width, Width = Length };
}
