using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds <c>vision_msgs/Detection3DArray</c>: boxes with their ids, each with its most probable class.</summary>
internal sealed class DetectionsBuilder
{
    private Detection3DArrayMsg _message;
    private Sequence<ObjectHypothesisWithPoseMsg> _results;
    private Utf8Text _ids;

    public ref Detection3DArrayMsg Build(HeaderMsg header, ReadOnlySpan<TrackedObject> objects, IReadOnlyList<string> classes)
    {
        _message.Header = header;
        _message.Detections.Clear();
        _results.Clear();
        _ids.Clear();
        foreach (var item in objects)
        {
            ref var result = ref _results.Next();
            result.Hypothesis = new(item.Class, item.ExistenceProbability * ProbabilityOf(item, classes));
            Soundness.Describe(item, ref result.Pose);

            var idStart = _ids.Bytes.Length;
            _ids.Append(item.Id, "D");
            _message.Detections.Add(new() { Header = header, Results = _results.From(_results.Count - 1), Bbox = new(item.Pose, item.Size), Id = _ids.From(idStart) });
        }

        return ref _message;
    }

    private static double ProbabilityOf(TrackedObject item, IReadOnlyList<string> classes)
    {
        for (var i = 0; i < item.ClassProbabilities.Length; i++)
        {
            if (classes[i] == item.Class)
            {
                return item.ClassProbabilities[i];
            }
        }

        return 0;
    }
}
