using ExtentTracker.Core;

namespace ExtentTracker.Ros.Parameters;

/// <summary>How long scans wait. Live, on the wall clock or /clock; in replay, on the scans' own stamps.</summary>
internal sealed record InputOptions
{
    [Parameter("input.tf_timeout", "How long a scan waits for the transforms that cover its sweep.", Unit = "s", Min = 0, Max = 5, Live = true)]
    public double TfTimeout { get; init; } = 0.2;

    [Parameter("input.reorder_wait", "How long a scan waits for an older one that another sensor is due to send.", Unit = "s", Min = 0, Max = 2, Live = true)]
    public double ReorderWait { get; init; } = 0.15;

    [Parameter("input.sensor_timeout", "A sensor that is silent for this long, and for three of its periods, counts as stopped.", Unit = "s", Min = 0.1, Max = 60, Live = true)]
    public double SensorTimeout { get; init; } = 1;
}
