namespace ExtentTracker.Transports.Rcl;

/// <summary>Owns an <c>rcl_node_t</c> and its context, and knows how to wait for its work.</summary>
internal interface IRclNode : IDisposable
{
    /// <summary>The transport's name on the command line.</summary>
    string Kind { get; }

    nint Handle { get; }

    /// <summary>Returns when a subscription or a service may have work, or after the timeout.</summary>
    void Wait(List<RclSubscription> subscriptions, List<RclService> services, TimeSpan timeout);
}
