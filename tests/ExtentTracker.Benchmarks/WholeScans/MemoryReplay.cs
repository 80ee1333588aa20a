using System.IO.Hashing;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>A bag's scans from memory, because decompressing them would take a second core.</summary>
internal sealed class MemoryReplay : IOutputSink, IDisposable
{
    private const long MostBytes = 300 << 20;

    private readonly XxHash64 _published = new();
    private readonly Bag _bag;
    private readonly List<BagMessage> _messages;

    public MemoryReplay(string path)
    {
        _bag = Bag.Open(path, Console.Error.WriteLine);
        var bytes = 0L;
        _messages =
        [
            .. _bag.Read(new ReplayPlan(_bag, new()).Uses)
                .TakeWhile(message => (bytes += message.Data.Length) < MostBytes)
                .Select(message => message with { Data = message.Data.ToArray() }),
        ];
    }

    public bool Wants(Topic topic) => topic.Name is "~/objects" or "~/markers";

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr) => _published.Append(cdr);

    public void Dispose() => _bag.Dispose();

    /// <summary>Each scan's time in s and latency in ms, and a hash of all that was published.</summary>
    public (List<(string Topic, double Time, bool IsPublished, double Total)> Scans, ulong Hash) Run(int threads)
    {
        var parameters = new ParameterSet();
        parameters.Set("threads", $"{threads}");
        _ = new ReplayPlan(_bag, parameters);
        _published.Reset();
        var pipeline = new Pipeline(parameters, this, NullLogger.Instance, live: false);
        List<(string, double, bool, double)> scans = [];
        pipeline.ScanProcessed += (in scan) => scans.Add((scan.Topic, scan.Scan.Time, scan.IsPublished, scan.Latency.Total));
        foreach (var message in _messages)
        {
            pipeline.Receive(message.Topic.PipelineName, message.Topic.PipelineType, message.Data.Span, message.LogTime, message.Topic.MessageEncoding);
            pipeline.Process(message.LogTime);
        }

        return (scans, _published.GetCurrentHashAsUInt64());
    }
}
