using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Clouds;

namespace ExtentTracker.Bags.Replaying;

/// <summary>Some of the returns of a sensor's first scans, and the size and shape of the scene that they show.</summary>
internal sealed class ReturnSample
{
    /// <summary>A radar's first scans may hold a handful of returns, which say little of its reach.</summary>
    private const int EnoughReturns = 1000;

    /// <summary>The thickness of a planar lidar's cloud, even after a transform, m.</summary>
    private const double Flat = 0.01;

    private readonly List<Vec3> _returns = [];

    public bool IsEnough => _returns.Count >= EnoughReturns;

    /// <summary>The range within which 95 % of the returns lie, m; NaN when there are none.</summary>
    public double Reach => ReachFrom(default);

    /// <summary>The same from their middle, which is roughly where the sensor is if the cloud is not in its frame.</summary>
    public double Spread => ReachFrom(new(Quantile(point => point.X, 0.5), Quantile(point => point.Y, 0.5)));

    public bool IsPlanar => Quantile(point => point.Z, 0.95) - Quantile(point => point.Z, 0.05) < Flat;

    public void Add(Sweep sweep)
    {
        // An odd stride does not fall on the same few rings of an organised cloud.
        var points = sweep.Points;
        for (var i = 0; i < points.Count; i += (points.Count / (2 * EnoughReturns)) | 1)
        {
            var point = new Vec3(points.X[i], points.Y[i], points.Z[i]);
            if (point.IsFinite && point.Xy != default)
            {
                _returns.Add(point + sweep.Offset);
            }
        }
    }

    private double ReachFrom(Vec2 place) => Quantile(point => (point.Xy - place).Length, 0.95);

    private double Quantile(Func<Vec3, double> measure, double share) =>
        _returns.Count == 0 ? double.NaN : _returns.Select(measure).Order().ElementAt((int)(share * _returns.Count));
}
