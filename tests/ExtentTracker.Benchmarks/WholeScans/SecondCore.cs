using System.IO.Hashing;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using MathNet.Numerics.Statistics;
using Microsoft.Extensions.Logging.Abstractions;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>A bag's scans on one thread and on two, in turns. They come from memory, because decompressing them would take the second core.</summary>
internal sealed class SecondCore : IOutputSink
{
    private const int Rounds = 7;
    private const long MostBytes = 300 << 20;

    private readonly XxHash64 _published = new();

    /// <summary>Prints a row of the table. False if the outputs differ.</summary>
    public static bool Compare(string name, string path)
    {
        using var bag = Bag.Open(path, Console.Error.WriteLine);
        var bytes = 0L;
        var messages = bag.Read(new ReplayPlan(bag, new()).Uses).TakeWhile(message => (bytes += message.Data.Length) < MostBytes)
            .Select(message => message with { Data = message.Data.ToArray() }).ToList();
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (One: new SecondCore().Run(bag, messages, 1), Two: new SecondCore().Run(bag, messages, 2))).ToList();
        var isSame = rounds.TrueForAll(round => round.One.Hash == round.Two.Hash);
        Console.WriteLine(
            $"| {name} | {rounds.Select(round => round.One.Median).Median():F2} | {rounds.Select(round => round.Two.Median).Median():F2} "
            + $"| {rounds.Select(round => 1 - round.Two.Median / round.One.Median).Median():P0} | {(isSame ? "identical" : "DIFFERENT")} |");
        return isSame;
    }

    public bool Wants(Topic topic) => topic.Name is "~/objects" or "~/markers";

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr) => _published.Append(cdr);

    private (double Median, ulong Hash) Run(Bag bag, List<BagMessage> messages, int threads)
    {
        var parameters = new ParameterSet();
        parameters.Set("threads", $"{threads}");
        _ = new ReplayPlan(bag, parameters);
        var pipeline = new Pipeline(parameters, this, NullLogger.Instance, live: false);
        List<double> times = [];
        pipeline.ScanProcessed += (in scan) => times.AddRange(scan.IsPublished ? [scan.Latency.Total] : []);
        foreach (var message in messages)
        {
            pipeline.Receive(message.Topic.PipelineName, message.Topic.PipelineType, message.Data.Span, message.LogTime, message.Topic.MessageEncoding);
            pipeline.Process(message.LogTime);
        }

        return (times.Median(), _published.GetCurrentHashAsUInt64());
    }
}
