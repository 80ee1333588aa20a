namespace ExtentTracker.Ros.Health;

/// <summary>A kind of trouble and what to do about it.</summary>
internal sealed record Warning(string Id, string Cause, string Cure)
{
    /// <summary>Whether it describes a lasting state that tracking goes on in, and so is logged only once.</summary>
    public bool IsNotice { get; init; }

    /// <summary>The cause and its particulars, as one sentence.</summary>
    public string CauseWith(string detail) => detail.Length == 0 ? Cause : $"{Cause.TrimEnd('.')}: {detail}{(detail[^1] is '.' or '?' ? "" : ".")}";
}

/// <summary>A warning as raised for one topic or part of the node.</summary>
internal sealed class RaisedWarning(Warning warning, string subject, string detail)
{
    public Warning Warning => warning;

    public string Subject => subject;

    /// <summary>Of the first occurrence.</summary>
    public string Detail => detail;

    public long Count { get; set; }

    /// <summary>Of the latest occurrence, in seconds on the log's clock.</summary>
    public double Time { get; set; }

    internal double NextLogTime { get; set; } = double.NegativeInfinity;

    internal double LogInterval { get; set; }
}
