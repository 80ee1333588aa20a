using System.Collections.Concurrent;
using ExtentTracker.Core.Models.GaussianProcess;

namespace ExtentTracker.Core.Models.Gp3d;

/// <summary>Any star-convex surface, as one radial function over the sphere: Kumru and Özkan's GPEOT, at reduced rank.</summary>
[ShapeModel("gp3d", cost: 45, points: 32)]
internal sealed class Gp3dModel(TrackerOptions options) : GpModel(Priors.GetOrAdd(options.Gp3d, PriorOf), options.AccelerationNoise)
{
    private static readonly ConcurrentDictionary<Gp3dOptions, ShapePrior> Priors = new();

    internal static ShapePrior PriorOf(Gp3dOptions o) => new(
        new GpSettings(MeanShape.Named(o.Mean), GpSettings.ProcessNamed(o.ExtentProcess), o.ForgettingRate, o.YawOnly, o.TurnNoise, o.Roughness, o.MeshDivisions),
        new SphericalBasis(o.Degree, o.LengthScale, o.ShapeDeviation, o.RadiusDeviation, o.Symmetric));

    protected override void Learn(in Observation observation) => Learn(Prior.Functions[0], observation.Points, ScalingFactor.OnSurface, observation);
}
