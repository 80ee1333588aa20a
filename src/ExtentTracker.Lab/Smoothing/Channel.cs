using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>
/// One coordinate with its rate and acceleration, under white jerk. It is filtered backwards in time, and then smoothed
/// forwards by the equations of Rauch, Tung and Striebel.
/// </summary>
/// <param name="Mean">The value, its rate and its acceleration.</param>
/// <param name="Covariance">Of those.</param>
/// <param name="Jerk">How much the acceleration changes in a second.</param>
internal readonly record struct Channel(Vec3 Mean, Mat3 Covariance, double Jerk)
{
    /// <summary>How long an acceleration lasts, s.</summary>
    private const double Duration = 2;

    /// <summary>A measurement more deviations off than this counts for less.</summary>
    private const double Outlier = 2.5;

    public double Value => Mean.X;

    public double Rate => Mean.Y;

    public double Variance => Covariance.A.X;

    public double RateVariance => Covariance.B.Y;

    public static Channel At(double value, double variance, double rate, double rateVariance, double jerk) =>
        new(new(value, rate, 0), Mat3.Diagonal(variance, rateVariance, jerk * jerk * Duration / 2), jerk);

    /// <summary>As it was so many seconds before.</summary>
    public Channel Earlier(double seconds)
    {
        var (step, t) = (Step(seconds), seconds);
        var (t2, t3) = (t * t, t * t * t);
        var noise = new Mat3(new(t3 * t2 / 20, -t2 * t2 / 8, t3 / 6), new(-t2 * t2 / 8, t3 / 3, -t2 / 2), new(t3 / 6, -t2 / 2, t));
        return this with { Mean = step * Mean, Covariance = step * Covariance * step.Transposed + noise * (Jerk * Jerk) };
    }

    public Channel Measured(double value, double variance) => Updated(new(1, 0, 0), value, variance);

    public Channel MeasuredRate(double rate, double variance) => Updated(new(0, 1, 0), rate, variance);

    /// <summary>With all measurements, given the same for the scan so many seconds before.</summary>
    public Channel Smoothed(in Channel earlier, double seconds)
    {
        var predicted = Earlier(seconds);
        var gain = Covariance * Step(seconds).Transposed * predicted.Covariance.Inverse;
        var smoothed = this with
        {
            Mean = Mean + gain * (earlier.Mean - predicted.Mean),
            Covariance = Covariance + gain * (earlier.Covariance - predicted.Covariance) * gain.Transposed,
        };
        return smoothed.Mean.IsFinite && smoothed.RateVariance > 0 ? smoothed : this;
    }

    private static Mat3 Step(double seconds) => new(new(1, -seconds, seconds * seconds / 2), new(0, 1, -seconds), new(0, 0, Math.Exp(-seconds / Duration)));

    private Channel Updated(Vec3 row, double measured, double variance)
    {
        var (shared, innovation) = (Covariance * row, measured - row.Dot(Mean));
        var total = row.Dot(shared) + variance;
        total *= Math.Max(1, Math.Abs(innovation) / Math.Sqrt(total) / Outlier);
        return double.IsFinite(total) ? this with { Mean = Mean + shared * (innovation / total), Covariance = Covariance - Mat3.Outer(shared) * (1 / total) } : this;
    }
}
