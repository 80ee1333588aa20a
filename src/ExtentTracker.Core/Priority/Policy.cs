using ExtentTracker.Core.Models;
using MathNet.Numerics.Distributions;

namespace ExtentTracker.Core.Priority;

/// <summary>The options with their names looked up and their thresholds worked out. Made anew when they change.</summary>
internal sealed class Policy
{
    /// <summary>The weight of the latest scan in the running mean of innovations.</summary>
    public const double InnovationGain = 1.0 / 3;

    // That mean is as steady as a plain one over this many terms: two for each of (2 - gain) / gain scans.
    private const double Freedom = 2 * (2 - InnovationGain) / InnovationGain;

    private readonly ModelKind[] _forVehicles, _forOthers;

    public Policy(TrackerOptions options)
    {
        Options = options;
        var priority = options.Priority;
        Forced = ModelKind.ForcedBy(options);
        _forVehicles = [ModelKind.Named(priority.VistaModel), ModelKind.Named(priority.ActionVehicleModel), ModelKind.Named(priority.PersonalVehicleModel)];
        _forOthers = [ModelKind.Named(priority.VistaModel), ModelKind.Named(priority.ActionOtherModel), ModelKind.Named(priority.PersonalOtherModel)];
        ErraticThreshold = priority.ErraticSignificance > 0
            ? ChiSquared.InvCDF(Freedom, 1 - Math.Max(priority.ErraticSignificance, 1e-12)) / Freedom
            : double.PositiveInfinity;
    }

    public TrackerOptions Options { get; }

    /// <summary>The model for every track; null to choose by mode.</summary>
    public ModelKind? Forced { get; }

    /// <summary>The mean normalised innovation squared above which motion is erratic.</summary>
    public double ErraticThreshold { get; }

    private ModelKind Cheapest { get; } = ModelKind.All[0];

    /// <summary>Outside Personal mode a model is shown half of its points.</summary>
    public static double DetailOf(TrackMode mode) => mode == TrackMode.Personal ? 1 : 0.5;

    public ModelKind ModelFor(TrackMode mode, Build build) => Forced ?? build switch
    {
        Build.Structure => Cheapest,
        Build.Vehicle => _forVehicles[(int)mode],
        _ => _forOthers[(int)mode],
    };
}

/// <summary>What an object is, as far as the choice of its model goes.</summary>
internal enum Build
{
    Other,
    Vehicle,
    Structure,
}
