using ExtentTracker.Bags;
using ExtentTracker.Lab.Evaluation;

namespace ExtentTracker.Lab.Drives;

/// <summary>Saves a labelled drive as a bag and a truth file, and closes both.</summary>
internal sealed class DriveWriter(BagWriter bag, Stream? truth) : IDisposable
{
    private readonly Dictionary<string, int> _topics = [];

    public void Write(DriveMessage message)
    {
        if (!_topics.TryGetValue(message.Topic, out var topic))
        {
            _topics[message.Topic] = topic = bag.AddTopic(message.Topic, message.Type.Name, message.Type.Schema, latched: message.Topic == DriveMessage.TfStaticTopic);
        }

        bag.Write(topic, message.Time, message.Payload);
    }

    public void Write(ObjectFrame labels)
    {
        if (truth is not null)
        {
            TruthWriter.WriteLine(truth, DriveMessage.FixedFrame, labels);
        }
    }

    public void Dispose()
    {
        truth?.Dispose();
        bag.Dispose();
    }
}
