using System.Text.Json;
using ExtentTracker.Bags.Replaying;
using ExtentTracker.Core;
using ExtentTracker.Lab.Evaluation;
using ExtentTracker.Ros;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Processing;
using static ExtentTracker.Lab.Reports.PageJson;

namespace ExtentTracker.Lab.Reports;

/// <summary>Gathers a run of any length in bounded memory, and writes it as one self-contained page of under 20 MB.</summary>
internal sealed class Report(string title)
{
    // With the page itself and its tables, these keep the file under 20 MB.
    private const int FrameBytes = 13_000_000, ObjectBytes = 4_000_000;
    private const int MaxWarnings = 100, MaxInputs = 100, MaxLatencySamples = 1200;

    /// <summary>A longer gap between scans, or a step back, is shown as one ordinary step, s.</summary>
    private const double LongestGap = 10, OrdinaryStep = 0.1;

    private readonly Thinned<byte[]> _frames = new(FrameBytes, json => json.Length + 1);
    private readonly Thinned<double[]> _latency = new(MaxLatencySamples, _ => 1);
    private readonly LatencyHistogram[] _stages = [new(), new(), new()];
    private readonly NotableObjects _objects = new();
    private readonly MapFrame _map = new();
    private TrackerOptions _options = new();
    private string _frameId = "";
    private long _scans, _lastStamp;
    private double _time;

    public void Add(in ProcessedScan processed)
    {
        if (processed.Scan.Kind == SensorKind.Radar)
        {
            _map.AddRadar(processed.Scan);
        }

        if (!processed.IsPublished)
        {
            return;
        }

        var step = (processed.Stamp - _lastStamp) / 1e9;
        _time += _scans++ == 0 ? 0 : step is >= 0 and <= LongestGap ? step : OrdinaryStep;
        (_lastStamp, _frameId, _options) = (processed.Stamp, processed.FrameId, processed.Tracker.Options);
        AddLatency([processed.Latency.Segmentation, processed.Latency.Tracking, processed.Latency.Total]);
        _objects.Add(_time, processed.Tracker.Objects);
        if (_frames.WantsNext())
        {
            _frames.Add(_map.ToJson(_time, processed.Scan, processed.Tracker));
        }

        _map.ForgetRadar();
    }

    /// <summary>The pipeline gives the inputs. Scores are shown where there was truth to score against.</summary>
    public void Write(Stream stream, Pipeline pipeline, IReadOnlyList<RaisedWarning> warnings, IReadOnlyList<Figure>? scores = null) => ReportPage.Write(stream, data =>
    {
        using var json = new Utf8JsonWriter(data);
        json.WriteStartObject();
        using (var summary = JsonDocument.Parse(Summary(pipeline, warnings, scores ?? [])))
        {
            summary.RootElement.EnumerateObject().ToList().ForEach(property => property.WriteTo(json));
        }

        var spent = 0;
        WriteList(json, "notable", _objects.Best.Select(history => history.ToJson()).TakeWhile(item => (spent += item.Length) <= ObjectBytes));
        WriteList(json, "frames", _frames.Items);
        json.WriteEndObject();
    });

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<byte[]> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteRawValue(item, skipInputValidation: true);
            json.Flush();
        }

        json.WriteEndArray();
    }

    private void AddLatency(double[] stages)
    {
        for (var i = 0; i < stages.Length; i++)
        {
            _stages[i].Add(stages[i]);
        }

        if (_latency.WantsNext())
        {
            _latency.Add([Round(_time, 3), .. stages.Select(milliseconds => Round(milliseconds))]);
        }
    }

    private byte[] Summary(Pipeline pipeline, IReadOnlyList<RaisedWarning> warnings, IReadOnlyList<Figure> scores) => Of(new
    {
        title = Clip(title, 200),
        frameId = Clip(_frameId),
        scans = _scans,
        seconds = Round(_time, 3),
        stride = _frames.Stride,
        objectCount = _objects.Count,
        reach = _options.Segmentation.MaxRange / 3,
        ego = new { _options.Ego.Front, _options.Ego.Rear, HalfWidth = _options.Ego.Width / 2 },
        stages = _stages.Select(stage => new[] { stage.Percentile(0.5), stage.Percentile(0.99), stage.Max }),
        latency = _latency.Items,
        inputs = pipeline.Sensors.Take(MaxInputs).Select(sensor => new { Topic = Clip(sensor.Topic, 200), sensor.Received, sensor.Processed, sensor.Dropped }),
        scores = scores.Select(figure => figure with { Value = figure.Value is { } value ? Round(value, 3) : null }),
        warningCount = warnings.Count,
        warnings = warnings.Take(MaxWarnings).Select(raised => new
        {
            Text = Clip($"{Clip(raised.Subject, 200)}: {raised.Warning.Cause.TrimEnd('.')}{(raised.Detail.Length > 0 ? ": " : "")}{raised.Detail.TrimEnd('.')}.", 1000),
            raised.Warning.Cure,
            raised.Count,
        }),
    });
}
