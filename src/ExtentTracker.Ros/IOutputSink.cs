namespace ExtentTracker.Ros;

/// <summary>Where the pipeline's messages go: a transport or a bag.</summary>
internal interface IOutputSink
{
    /// <summary>False spares the pipeline from building the message.</summary>
    bool Wants(Topic topic);

    /// <summary>The stamp is the header's, in nanoseconds. The bytes hold only during the call.</summary>
    void Publish(Topic topic, long stamp, ReadOnlySpan<byte> cdr);
}
