using ExtentTracker.Bags.Replaying;
using ExtentTracker.Lab.Gathering;
using ExtentTracker.Lab.Reports;
using ExtentTracker.Lab.Smoothing;
using ExtentTracker.Ros;

namespace ExtentTracker.Cli.Replay;

/// <summary>Hands the objects to the tracks file, the report and the shapes' folder: scan by scan, or with hindsight after the last.</summary>
internal sealed class ResultWriter : IDisposable
{
    private readonly ITracksWriter? _tracks;
    private readonly Report? _report;
    private readonly ShapeFiles? _shapes;
    private readonly Smoother? _smoother;
    private readonly ShapeGatherer? _gatherer;
    private readonly ScanReturns _returns = new();

    public ResultWriter(ITracksWriter? tracks, Report? report, ShapeFiles? shapes, bool smooths)
    {
        (_tracks, _report, _shapes) = (tracks, report, shapes);
        _smoother = smooths ? new() : null;
        _gatherer = smooths || shapes is null ? null : new(shapes.Write);
    }

    public void Add(in ProcessedScan scan)
    {
        _report?.Add(scan);
        _smoother?.Add(scan);
        if (_gatherer is not null)
        {
            _returns.Read(scan);
            _gatherer.Add(scan, _returns);
        }

        if (scan.IsPublished && _smoother is null)
        {
            _tracks?.Write(scan.Stamp, scan.FrameId, scan.Scan.EgoPose, scan.Tracker.Objects);
        }
    }

    public void Finish()
    {
        _gatherer?.Finish();
        foreach (var (stamp, frameId, ego, objects, shapes) in _smoother?.Finish() ?? [])
        {
            _tracks?.Write(stamp, frameId, ego, objects);
            _report?.AddObjects(stamp, ego, objects);
            foreach (var shape in shapes)
            {
                _report?.AddShape(shape);
                _shapes?.Write(shape);
            }
        }
    }

    public void Dispose() => _smoother?.Dispose();
}
