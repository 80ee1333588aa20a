using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Startup;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Feeds a bag to the pipeline that the live node runs, with the bag's log time as the only clock.</summary>
internal sealed class BagReplay : IOutputSink
{
    private readonly Bag _bag;
    private readonly ReplayPlan _plan;
    private readonly ParameterSet _parameters;
    private Func<long> _allocated = () => 0;

    /// <summary>Checks that the parameters fit together, and warns of what the plan found.</summary>
    public BagReplay(Bag bag, ReplayPlan plan, ParameterSet parameters, ILogger log)
    {
        (_bag, _plan, _parameters) = (bag, plan, parameters);
        Pipeline = new Pipeline(parameters, this, log, live: false);
        Pipeline.ScanProcessed += (in scan) => Statistics.Add(scan, _allocated());
        plan.Warnings.ForEach(found => Pipeline.Warnings.Raise(found.Warning, found.Subject, found.Detail));
    }

    public Pipeline Pipeline { get; }

    public ReplayStatistics Statistics { get; } = new();

    /// <summary>To be filled before <see cref="Run"/>.</summary>
    public List<IReplayOutput> Outputs { get; } = [];

    /// <summary>How many messages the bag's index promises to <see cref="Run"/>.</summary>
    public long Messages => _bag.Topics.Where(_plan.Uses).Sum(topic => topic.Count);

    /// <summary>Returns whether it reached the end of the bag.</summary>
    /// <param name="report">Is told how many of <see cref="Messages"/> are done.</param>
    /// <param name="cancel">Stops it between two messages.</param>
    public bool Run(Action<double> report, CancellationToken cancel)
    {
        // On one core a second thread would only interrupt the scans.
        var messages = _bag.Read(_plan.Uses);
        using var reader = Environment.ProcessorCount > 1 ? new ReadAhead(messages) : null;
        WarmUp.Prepare(Pipeline.Tracker, _parameters.Options.Publish);
        WarmUp.CompileFoldersOf(typeof(BagReplay));
        Outputs.ForEach(output => output.Begin(Pipeline.Publications));

        var before = GC.GetAllocatedBytesForCurrentThread() + (reader?.AllocatedBytes ?? 0);
        _allocated = () => GC.GetAllocatedBytesForCurrentThread() + (reader?.AllocatedBytes ?? 0) - before;
        var (done, half, now) = (0L, Messages / 2, 0L);
        foreach (var message in reader?.Messages() ?? messages)
        {
            if (cancel.IsCancellationRequested)
            {
                return false;
            }

            now = message.LogTime;
            for (var i = 0; done == 0 && i < _plan.Frames.LateMountings.Count; i++)
            {
                Feed(_plan.Frames.LateMountings[i] with { LogTime = now });
            }

            if (done == half)
            {
                Statistics.MarkWarm();
            }

            Feed(message);
            report(++done);
        }

        Pipeline.Flush();
        return true;
    }

    // Objects and markers are always built, so that the latency is what a live node's would be.
    bool IOutputSink.Wants(Topic topic)
    {
        var isWanted = topic.Name is "~/objects" or "~/markers";
        foreach (var output in Outputs)
        {
            isWanted |= output.Wants(topic);
        }

        return isWanted;
    }

    void IOutputSink.Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
        foreach (var output in Outputs)
        {
            output.Publish(topic, stamp, cdr);
        }
    }

    private void Feed(in BagMessage message)
    {
        foreach (var output in Outputs)
        {
            output.Forward(message);
        }

        Pipeline.Receive(message.Topic.PipelineName, message.Topic.PipelineType, message.Data.Span, message.LogTime, message.Topic.MessageEncoding);
        Pipeline.Process(message.LogTime);
    }
}
