using System.Collections.Concurrent;
using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.Gp3d;

/// <summary>Any star-convex surface, as one radial function over the sphere: Kumru and Özkan's GPEOT, at reduced rank.</summary>
[ShapeModel("gp3d", cost: 22, points: 32)]
internal sealed class Gp3dModel(TrackerOptions options) : GpModel(Priors.GetOrAdd(options.Gp3d, PriorOf), options)
{
    private static readonly ConcurrentDictionary<Gp3dOptions, ShapePrior> Priors = new();

    protected override RadialFunction SideView => Prior.Functions[0];

    internal static ShapePrior PriorOf(Gp3dOptions o) => new(o, new SphericalBasis(o.Degree, o.LengthScale, o.ShapeDeviation, o.RadiusDeviation, o.Symmetric));

    protected override void Learn(in Returns returns) => Learn(Prior.Functions[0], returns, ScalingFactor.OnSurface);
}
