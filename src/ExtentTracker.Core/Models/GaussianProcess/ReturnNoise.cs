using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>How far each return of a scan is trusted.</summary>
internal static class ReturnNoise
{
    /// <summary>Standard deviations outside the surface from which a return pulls no harder: a mirror, or a neighbour's edge.</summary>
    private const double OutsideLimit = 2;

    /// <summary>Standard deviations inside the surface from which a return pulls less and less: it came through a window or foliage.</summary>
    private const double InsideLimit = 1.5;

    /// <summary>The variance of a return from behind a surface that faces away from the sensor, and so was not what the beam met.</summary>
    private const double Ignored = 1e9;

    /// <summary>Adds the noise to a batch that the state has projected itself into.</summary>
    public static void AddTo(in MeasurementBatch batch, ReadOnlySpan<RayHit> hits, in Returns returns, ScalingFactor scale, double roughness, double cutVariance)
    {
        var covariance = batch.Covariance;
        var facing = returns.Coverage == Coverage.Facing;
        var (isScan, sensor) = (returns.Kinematics is not null, returns.Frame.Local(returns.Sensor));
        var pointVariance = returns.Noise * returns.Noise + (facing ? roughness * roughness : 0);
        for (var i = 0; i < hits.Length; i++)
        {
            // The second moment of the radius, not its square, or a shape that starts at zero would trust its first scan blindly.
            var radiusSquared = hits[i].Radius * hits[i].Radius + covariance[i, i];
            var noise = pointVariance * hits[i].Normal.LengthSquared + cutVariance + scale.Variance * radiusSquared / (scale.Mean * scale.Mean);
            var hidden = isScan && batch.Innovation(i) < 0 && hits[i].Normal.Dot(sensor - hits[i].Return) < 0;
            covariance[i, i] += !facing ? noise : hidden ? Ignored : Robust(noise, covariance[i, i] + noise, batch.Innovation(i));
        }
    }

    private static double Robust(double noise, double total, double innovation)
    {
        var sigmas = innovation / Math.Sqrt(total);
        var excess = sigmas > 0 ? sigmas / OutsideLimit : sigmas * sigmas / (InsideLimit * InsideLimit);
        return noise + total * Math.Max(excess - 1, 0);
    }
}
