using ExtentTracker.Core;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Health;

namespace ExtentTracker.Ros.Sensors;

/// <summary>A decoded scan on its way to the tracker. It is finished, dropped or discarded, and then reused.</summary>
internal sealed class PendingScan(Sensor sensor)
{
    public Sensor Sensor => sensor;

    public Sweep Sweep { get; } = new();

    public OriginalMessage Original { get; } = new();

    /// <summary>Nanoseconds.</summary>
    public long Stamp { get; set; }

    /// <summary>When it was measured, which is its stamp less any known lag, ns.</summary>
    public long Measured => Stamp - (long)(1e9 * sensor.Settings.StampLag);

    /// <summary>Known once its points are in the sensor's frame.</summary>
    public SensorKind Kind { get; set; }

    /// <summary>The frame that the points are in.</summary>
    public string Frame { get; set; } = "";

    /// <summary>How many jumps in time came before it.</summary>
    public int Epoch { get; set; }

    /// <summary>On the queue's clock, s.</summary>
    public double Arrival { get; set; }

    /// <summary>Milliseconds.</summary>
    public double DecodeTime { get; set; }

    public void Finish(double milliseconds) => sensor.Finish(this, milliseconds);

    /// <summary>Drops it for a reason that has already been warned of.</summary>
    public void Discard() => sensor.Discard(this);

    public void Drop(Warning reason, string detail = "") => sensor.Drop(this, reason, detail);
}
