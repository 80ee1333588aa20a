using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.RectangleRbpf;

/// <summary>
/// The Rao-Blackwellised particle filter of Broßeit, Rapp, Appenrodt and Dickmann, Probabilistic Rectangular-Shape
/// Estimation for Extended Object Tracking, section V: particles over speed and turn rate, each with a Gaussian box.
/// A track has one state, so the particles are drawn from it for each scan, and merged into it again.
/// </summary>
[ShapeModel("rectangle_rbpf", cost: 150, points: ScanContour.Capacity)]
internal sealed class RectangleRbpfModel(TrackerOptions options) : RectangleModel(options)
{
    private readonly ParticleSet _particles = new(options.Rectangle.Particles);

    protected override void Adjust(ScanContour contour, in View view)
    {
        var particles = _particles.DrawFrom(Belief);
        for (var i = 0; i < particles.Length; i++)
        {
            _particles.Weigh(i, new Adjustment(particles[i], contour, view).Run());
        }

        _particles.MergeInto(Belief);
    }
}
