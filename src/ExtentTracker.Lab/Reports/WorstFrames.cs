namespace ExtentTracker.Lab.Reports;

/// <summary>The scans that differ most from their labels, each from another moment, kept whole however much the rest is thinned.</summary>
internal sealed class WorstFrames
{
    private const int Most = 8;

    /// <summary>Scans closer than this show the same mistake, s.</summary>
    private const double Moment = 1;

    private List<WorstFrame> _frames = [];

    /// <summary>The worst first.</summary>
    public IReadOnlyList<WorstFrame> Frames => _frames;

    public bool Wants(double time, double weight) =>
        weight > 0 && (_frames.Count < Most || weight > _frames[^1].Weight) && !_frames.Exists(other => IsNear(other, time) && other.Weight >= weight);

    public void Add(WorstFrame worst) =>
        _frames = [.. _frames.Where(other => !IsNear(other, worst.Frame.Time)).Append(worst).OrderByDescending(frame => frame.Weight).Take(Most)];

    private static bool IsNear(WorstFrame other, double time) => time - other.Frame.Time < Moment;
}

/// <summary>It has no backdrop of its own if the scan's returns were gone by the time that it was judged.</summary>
internal sealed record WorstFrame(double Weight, string Faults, SceneFrame Frame, Backdrop? Backdrop);
