namespace ExtentTracker.Bags.Storage;

/// <summary>A topic of a bag. Its publishers, and the files of a split bag, share one instance.</summary>
/// <param name="Index">Its place in <see cref="TopicTable.All"/>.</param>
/// <param name="Name">As first recorded, with or without a leading slash.</param>
/// <param name="Type">For ROS 1 as for ROS 2, in the form <c>package/msg/Type</c>.</param>
/// <param name="Encoding"><see cref="Cdr"/>, <see cref="Ros1"/>, or whatever else the file says.</param>
internal sealed record BagTopic(int Index, string Name, string Type, string Encoding)
{
    public const string Cdr = "cdr";
    public const string Ros1 = "ros1";

    public long Count { get; set; }

    /// <summary>This topic's bit in <see cref="Block.Topics"/>. Topics beyond the 64th share bits.</summary>
    public ulong Bit => 1UL << (Index % 64);

    public bool Equals(BagTopic? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Index;
}
