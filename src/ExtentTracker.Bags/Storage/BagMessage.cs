namespace ExtentTracker.Bags.Storage;

/// <summary>One recorded message.</summary>
/// <param name="Topic">Where it was published.</param>
/// <param name="LogTime">When it was recorded, ns since the epoch.</param>
/// <param name="Data">Serialised and no longer compressed. It holds until the next message is read.</param>
internal readonly record struct BagMessage(BagTopic Topic, long LogTime, ReadOnlyMemory<byte> Data);
