using ExtentTracker.Core;
using ExtentTracker.Ros;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>Tracks with hindsight. It only watches the tracker, and keeps the scans on disk between its three passes.</summary>
internal sealed class Smoother : IDisposable
{
    private readonly Spool _tracked = new(), _linked = new();
    private readonly Recorder _recorder;
    private Tracker? _tracker;

    public Smoother() => _recorder = new(_tracked);

    /// <summary>For every scan, published or not.</summary>
    public void Add(in ProcessedScan processed)
    {
        _tracker = processed.Tracker;
        _recorder.Add(processed);
    }

    /// <summary>Gives the published scans back, in order. Once only.</summary>
    public IEnumerable<SmoothedScan> Finish()
    {
        if (_tracker is null)
        {
            return [];
        }

        var scale = _tracker.Options.Segmentation.Scale;
        _recorder.Finish();
        new BackwardPass(scale).Run(_tracked, _linked);
        return new ForwardPass(_tracker.Classes, scale).Run(_linked);
    }

    public void Dispose()
    {
        _tracked.Dispose();
        _linked.Dispose();
    }
}
