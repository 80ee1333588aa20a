using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.Rectangle;

namespace ExtentTracker.Core.Models.RectangleRbpf;

/// <summary>
/// The Rao-Blackwellised particle filter of Broßeit, Rapp, Appenrodt and Dickmann, Probabilistic Rectangular-Shape
/// Estimation for Extended Object Tracking, section V: particles over speed and turn rate, each with a Gaussian box.
/// </summary>
[ShapeModel("rectangle_rbpf", cost: 150, points: ScanContour.Capacity)]
internal sealed class RectangleRbpfModel(TrackerOptions options) : IShapeModel
{
    private readonly ParticleSet _particles = new(options);
    private readonly ScanContour _contour = new();
    private bool _drawn;

    public Estimate Estimate => _particles.Merged.ToEstimate(_contour.Vertical);

    /// <summary>With the full covariance, of which the estimate shows only blocks.</summary>
    public RectangleBelief Belief => _particles.Merged;

    public void Start(in Estimate from, in Observation latest)
    {
        _particles.Start(from);
        _contour.Vertical = new(from.Centre.Z, from.Size.Z);
        _drawn = false;
    }

    public void Predict(double seconds)
    {
        // Once for each scan, however many radar updates fall between two.
        if (!_drawn)
        {
            _particles.ResampleIfDegenerate();
            _particles.DrawMotion();
            _drawn = true;
        }

        foreach (var particle in _particles.Edit())
        {
            particle.Predict(seconds);
        }
    }

    public double Update(in Observation observation)
    {
        var prior = _particles.Merged;
        if (!_contour.TryRead(observation, prior.Velocity))
        {
            return 0;
        }

        // The innovation is that of the whole belief: a single particle is surer of itself than the filter is.
        var whole = new Adjustment(prior, _contour, observation);
        whole.Run();
        var particles = _particles.Edit();
        for (var i = 0; i < particles.Length; i++)
        {
            var adjustment = new Adjustment(particles[i], _contour, observation);
            adjustment.Run();
            _particles.Weigh(i, adjustment.Misfits);
        }

        _drawn = false;
        return whole.Innovation;
    }

    /// <summary>The asynchronous update: each particle filters its motion, given its own position and heading.</summary>
    public void Update(in RangeRate rangeRate)
    {
        var particles = _particles.Edit();
        for (var i = 0; i < particles.Length; i++)
        {
            _particles.Weigh(i, particles[i].Update(rangeRate));
        }
    }

    public double Score(Vec3 point, double noise) => Math.Max(_particles.Merged.Score(point.Xy, noise), _contour.Vertical.Score(point.Z, noise));

    public void BuildMesh(Mesh mesh) => mesh.AddBox(Estimate.Size);
}
