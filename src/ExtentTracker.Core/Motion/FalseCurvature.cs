using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Motion;

/// <summary>
/// A radar mounted half a degree askew sees a side speed that looks like a bend, and at motorway speed like a sharp one.
/// Real bends are gentle and do not last, so the curvature that remains over time is taken for that error.
/// </summary>
internal sealed class FalseCurvature
{
    /// <summary>The spread of a mounting angle that is taken from a drawing, rad.</summary>
    private const double Misalignment = 0.01;

    /// <summary>The spread of the lateral acceleration in ordinary driving (m/s²), and how long a bend lasts (s).</summary>
    private const double Cornering = 1, BendTime = 10;

    /// <summary>The first look is one independent sample of the road; it is spread over this long to average out noise, s.</summary>
    private const double FirstLook = 0.5;

    private (double Seconds, double Information, double Sum) _seen;

    /// <summary>1/m.</summary>
    public double Value { get; private set; }

    public void Reset() => (_seen, Value) = (default, 0);

    /// <summary>Takes the apparent yaw rate over a short time, from a radar that is <paramref name="lever"/> metres ahead of the rolling axle.</summary>
    public void Update(double speed, double yawRate, double lever, double seconds)
    {
        var samples = seconds / (2 * BendTime) + Math.Clamp(FirstLook - _seen.Seconds, 0, seconds) / FirstLook;
        var weight = samples * (speed / Cornering).Squared();
        _seen = (_seen.Seconds + seconds, _seen.Information + weight * speed * speed, _seen.Sum + weight * speed * yawRate);
        Value = _seen.Sum / (_seen.Information + (lever / Misalignment).Squared());
    }
}
