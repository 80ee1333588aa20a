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
    // Transforms are read on for this long after the last scan: longer than a sweep, and than they lag, ns.
    private const long LeadOut = 1_000_000_000;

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

    /// <summary>How many messages the bag's index promises to <see cref="Run"/>; for a part of the bag, its share of them.</summary>
    public long Messages
    {
        get
        {
            var length = Math.Min(_plan.Times.End, _bag.EndTime) - Math.Max(_plan.Times.Start, _bag.StartTime);
            return (long)(_bag.Topics.Where(_plan.Uses).Sum(topic => topic.Count) * ((length + 1.0) / (_bag.EndTime - _bag.StartTime + 1.0)));
        }
    }

    /// <summary>Returns whether it reached the end of the bag.</summary>
    /// <param name="report">Is told how many of <see cref="Messages"/> are done.</param>
    /// <param name="cancel">Stops it between two messages.</param>
    public bool Run(Action<double> report, CancellationToken cancel)
    {
        // On one core a second thread would only interrupt the scans.
        var messages = _bag.Read(_plan.Uses, _plan.Times.Widened(FrameSurvey.LeadIn, LeadOut)).Where(message => !message.Topic.IsSensor || _plan.Times.Contains(message.LogTime));
        using var reader = Environment.ProcessorCount > 1 ? new ReadAhead(messages) : null;
        WarmUp.Prepare(Pipeline.Tracker, _parameters.Options.Publish);
        WarmUp.CompileFoldersOf(typeof(BagReplay));
        Outputs.ForEach(output => output.Begin(Pipeline.Publications));

        var before = GC.GetAllocatedBytesForCurrentThread() + (reader?.AllocatedBytes ?? 0);
        _allocated = () => GC.GetAllocatedBytesForCurrentThread() + (reader?.AllocatedBytes ?? 0) - before;
        var (done, half, isFirst) = (0L, Messages / 2, true);
        foreach (var message in reader?.Messages() ?? messages)
        {
            if (cancel.IsCancellationRequested)
            {
                return false;
            }

            // The transforms from before the start all come at the start, so that nothing waits for them.
            var now = Math.Max(message.LogTime, _plan.Times.Start);
            for (var i = 0; isFirst && i < _plan.Frames.Mountings.Count; i++)
            {
                Feed(_plan.Frames.Mountings[i] with { LogTime = now });
            }

            if (done == half)
            {
                Statistics.MarkWarm();
            }

            Feed(message with { LogTime = now });
            (done, isFirst) = (done + (_plan.Times.Contains(message.LogTime) ? 1 : 0), false);
            report(done);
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

        // Past the end no scan comes, which would pass for a sensor that has stopped if the clock went on.
        var now = Math.Min(message.LogTime, _plan.Times.End);
        Pipeline.Receive(message.Topic.PipelineName, message.Topic.PipelineType, message.Data.Span, now, message.Topic.MessageEncoding);
        Pipeline.Process(now);
    }
}
