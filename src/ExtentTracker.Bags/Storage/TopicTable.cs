namespace ExtentTracker.Bags.Storage;

/// <summary>Gives each distinct topic of a bag one <see cref="BagTopic"/>.</summary>
internal sealed class TopicTable
{
    private readonly Dictionary<(string Name, string Type, string Encoding), BagTopic> _byKey = [];
    private readonly List<BagTopic> _all = [];

    public IReadOnlyList<BagTopic> All => _all;

    public BagTopic Find(string name, string type, string encoding)
    {
        if (encoding is BagTopic.Ros1 or BagTopic.Cdr && type.Split('/') is [var package, var message])
        {
            type = $"{package}/msg/{message}";
        }

        // ROS 1 recorders keep each publisher's own spelling of a topic.
        var key = (name.TrimStart('/'), type, encoding);
        if (!_byKey.TryGetValue(key, out var topic))
        {
            if (_all.Count == BagLimits.Topics)
            {
                throw new InvalidDataException($"there are more topics than the limit of {BagLimits.Topics}");
            }

            topic = new BagTopic(_all.Count, name, type, encoding);
            _byKey.Add(key, topic);
            _all.Add(topic);
        }

        return topic;
    }
}
