namespace ExtentTracker.Ros.Transport;

/// <summary>Quality of service with keep-last history. A lifespan of zero is for ever.</summary>
internal readonly record struct Qos(bool Reliable, int Depth, bool TransientLocal = false, TimeSpan Lifespan = default)
{
    /// <summary>Asks for a subscription with a socket of its own, which clouds cannot flood. Only some middlewares have that.</summary>
    public bool OwnSocket { get; init; }

    public static Qos Default => new(Reliable: true, Depth: 10);

    public static Qos SensorData => new(Reliable: false, Depth: 5);

    public static Qos Clock => new(Reliable: false, Depth: 1);

    public static Qos Tf => new(Reliable: true, Depth: 100);

    public static Qos TfStatic => Tf with { TransientLocal = true };

    public static Qos Parameters => new(Reliable: true, Depth: 1000);

    public static Qos Rosout => new(Reliable: true, Depth: 1000, TransientLocal: true, TimeSpan.FromSeconds(10));
}
