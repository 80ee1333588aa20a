using ExtentTracker.Lab.Drives;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Startup;

namespace ExtentTracker.Cli.Demo;

/// <summary>Hands the messages straight to the pipeline, as a replay does.</summary>
internal sealed class OfflineDemo(DemoRecord record) : IOutputSink
{
    public static Pipeline Run(IEnumerable<DriveMessage> messages, DemoRecord record)
    {
        var parameters = new ParameterSet();
        var pipeline = new Pipeline(parameters, new OfflineDemo(record), ConsoleLog.Logger, live: false);
        WarmUp.Prepare(pipeline.Tracker, parameters.Options.Publish);
        pipeline.ScanProcessed += record.Report.Add;
        foreach (var message in messages)
        {
            pipeline.Receive(message.Topic, message.Type.Name, message.Payload, message.Time);
            pipeline.Process(message.Time);
        }

        pipeline.Flush();
        return pipeline;
    }

    /// <summary>Markers are made too, so that the report's latency is that of a node which RViz watches.</summary>
    public bool Wants(Topic topic) => true;

    public void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr)
    {
        if (topic.Type.Name == TrackedObjectsMsg.TypeName)
        {
            record.AddObjects(cdr);
        }
    }
}
