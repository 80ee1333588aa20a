using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Gathering;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Output;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Processing;
using static ExtentTracker.Lab.Reports.PageJson;

namespace ExtentTracker.Lab.Reports;

/// <summary>Gathers a run of any length in bounded memory, and writes it as one self-contained page of under 20 MB.</summary>
internal sealed class Report
{
    // With the worst frames, the page itself and its tables, these keep the file under 20 MB.
    private const int BackdropBytes = 10_000_000, FrameBytes = 3_000_000, ShapeBytes = 3_500_000;
    private const int MaxRows = 50, MaxLatencySamples = 1200;

    private readonly string _title;
    private readonly Thinned<Backdrop> _backdrops = new(BackdropBytes, backdrop => backdrop.Bytes(), backdrop => backdrop.Lightened());
    private readonly Thinned<SceneFrame> _frames = new(FrameBytes, frame => SizeOf(frame.Objects) + Overhead);
    private readonly Thinned<double[]> _latency = new(MaxLatencySamples, _ => 1);
    private readonly LatencyHistogram[] _stages = [new(), new(), new()];
    private readonly ReportClock _scanClock = new(), _objectClock = new();
    private readonly ReportedObjects _objects = new();
    private readonly WorstFrames _worst = new();
    private readonly ScanReturns _returns = new();
    private readonly List<Vec3> _radar = [];
    private readonly Gallery _gallery;
    private readonly ShapeGatherer _gatherer;
    private TrackerOptions _options = new();
    private Vec3? _start;
    private string _frameId = "";
    private long _scans;

    public Report(string title)
    {
        (_title, _gallery) = (title, new(ShapeBytes, _objects.IndexOf, _objectClock.TimeOf));
        _gatherer = new(AddShape);
    }

    /// <summary>If so, scans give only their returns, and objects and shapes come later by <see cref="AddObjects"/> and <see cref="AddShape"/>.</summary>
    public bool IsSmoothed { get; init; }

    /// <summary>What was chosen for the user, in sentences.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Of the predicted paths, s.</summary>
    public double Horizon { get; init; } = new PredictionOptions().Horizon;

    public TruthCheck Truth { get; } = new();

    public void Add(in ProcessedScan processed)
    {
        _returns.Read(processed);
        if (!IsSmoothed)
        {
            _gatherer.Add(processed, _returns);
        }

        if (processed.Scan.Kind == SensorKind.Radar)
        {
            _radar.AddRange(Enumerable.Range(0, _returns.Count).Select(_returns.PlaceOf).Where(point => point.IsFinite).Take(Backdrop.MostRadarReturns - _radar.Count));
        }

        if (processed.IsPublished)
        {
            AddPublished(processed);
            _radar.Clear();
        }
    }

    /// <summary>Once for each published scan, in order.</summary>
    public void AddObjects(long stamp, Pose ego, IReadOnlyList<TrackedObject> objects, Lazy<Backdrop>? backdrop = null)
    {
        var (time, shown, labels) = (_objectClock.Advance(stamp), _objects.Follow(objects), Truth.Compare(stamp, objects));
        var frame = new Lazy<SceneFrame>(() => new(time, [.. FromStart(ego.Position), Round(ego.Orientation.Yaw, 4)], _objects.Pack(shown, labels, ego.Position, Horizon)));
        if (_frames.WantsNext())
        {
            _frames.Add(frame.Value);
        }

        if (labels is not null && TruthCheck.FaultsOf(labels) is var (weight, faults) && _worst.Wants(time, weight))
        {
            _worst.Add(new(weight, faults, frame.Value, backdrop?.Value));
        }
    }

    public void AddShape(LearnedShape shape) => _gallery.Add(shape);

    /// <summary>Ends the report. The pipeline gives the inputs.</summary>
    public void Write(Stream stream, Pipeline pipeline, IReadOnlyList<RaisedWarning> warnings, bool isComplete = true)
    {
        _gatherer.Finish();
        var run = new RunFacts(_scans, _scanClock.Now, _frameId, _objects.Count, _objects.Movers, warnings.Count, _stages[^1].Percentile(0.5), isComplete);
        ReportPage.Write(stream, Summary(run, pipeline, warnings), new()
        {
            ["shapes"] = _gallery.Shapes,
            ["frames"] = _frames.Items.Select(Of),
            ["backdrops"] = _backdrops.Items.Select(Of),
            ["worst"] = _worst.Frames.Select(Of),
        });
    }

    private static string Hex(ColorMsg colour) => "#" + Convert.ToHexStringLower([.. new[] { colour.R, colour.G, colour.B }.Select(share => (byte)Math.Round(255 * share))]);

    private void AddPublished(ProcessedScan processed)
    {
        var (time, ego) = (_scanClock.Advance(processed.Stamp), processed.Scan.EgoPose);
        (_scans, _frameId, _options) = (_scans + 1, processed.FrameId, processed.Tracker.Options);
        AddLatency(time, [processed.Latency.Segmentation, processed.Latency.Tracking, processed.Latency.Total]);
        var backdrop = new Lazy<Backdrop>(() => Backdrop.Of(time, FromStart(ego.Position), processed, _returns, _radar));
        if (_backdrops.WantsNext())
        {
            _backdrops.Add(backdrop.Value);
        }

        if (!IsSmoothed)
        {
            AddObjects(processed.Stamp, ego, processed.Tracker.Objects, backdrop);
        }
    }

    /// <summary>The page counts from the ego's first position, because the fixed frame may be UTM.</summary>
    private double[] FromStart(Vec3 position)
    {
        var (x, y, z) = position - (_start ??= position);
        return [Round(x), Round(y), Round(z)];
    }

    private void AddLatency(double time, double[] stages)
    {
        for (var i = 0; i < stages.Length; i++)
        {
            _stages[i].Add(stages[i]);
        }

        if (_latency.WantsNext())
        {
            _latency.Add([time, .. stages.Select(milliseconds => Round(milliseconds))]);
        }
    }

    private byte[] Summary(RunFacts run, Pipeline pipeline, IReadOnlyList<RaisedWarning> warnings) => Of(new
    {
        title = Clip(_title, 200),
        verdict = Verdict.Of(run, Truth),
        choices = Choices.Take(MaxRows).Select(choice => Clip(choice, 300)),
        run = run with { Frame = Clip(run.Frame) },
        IsSmoothed,
        Horizon,
        strides = new { Frames = _frames.Stride, Backdrops = _backdrops.Stride },
        ego = new { _options.Ego.Front, _options.Ego.Rear, _options.Ego.Width },
        classes = _objects.Classes.Select(name => new { Name = Clip(name), Moving = Hex(Palette.Of(name, false)), Standing = Hex(Palette.Of(name, true)) }),
        modeColours = Enum.GetValues<TrackMode>().Select(mode => Hex(Palette.Of(mode))),
        stages = _stages.Select(stage => new[] { stage.Percentile(0.5), stage.Percentile(0.99), stage.Max }),
        latency = _latency.Items,
        inputs = pipeline.Sensors.Take(MaxRows).Select(sensor => new { Topic = Clip(sensor.Topic, 200), sensor.Received, sensor.Processed, sensor.Dropped }),
        scores = Truth.Scores.Select(figure => figure with { Value = figure.Value is { } value ? Round(value, 3) : null }),
        warnings = warnings.Take(MaxRows).Select(raised => new
        {
            Text = Clip($"{Clip(raised.Subject, 200)}: {raised.Warning.CauseWith(raised.Detail)}", 1000),
            raised.Warning.Cure,
            raised.Count,
        }),
    });
}
