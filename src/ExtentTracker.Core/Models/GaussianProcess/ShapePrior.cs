using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// The prior over shapes: one radial function, or several whose solids are intersected. It is tabulated on the mesh's
/// directions once, and shared among all filters with the same options.
/// </summary>
internal sealed class ShapePrior
{
    public ShapePrior(GpSettings settings, params RadialBasis[] bases)
    {
        Settings = settings;
        Grid = new SphereGrid(settings.MeshDivisions);
        Functions = new RadialFunction[bases.Length];
        StateSize = RigidMotion.Size;
        for (var i = 0; i < bases.Length; i++)
        {
            Functions[i] = new RadialFunction(bases[i], StateSize, settings.Mean, Grid.Directions);
            StateSize += bases[i].Count;
        }
    }

    public GpSettings Settings { get; }

    public SphereGrid Grid { get; }

    public RadialFunction[] Functions { get; }

    public int StateSize { get; }
}

/// <summary>One radial function, whose weights lie in the state from <see cref="Offset"/> on.</summary>
internal sealed class RadialFunction
{
    private readonly double[] _terms;

    public RadialFunction(RadialBasis basis, int offset, MeanShape mean, Vec3[] grid)
    {
        Basis = basis;
        Offset = offset;
        Mean = mean;
        Vec3[] directions = [.. grid.Select(direction => Project(direction).Unit)];
        GridMean = [.. directions.Select(direction => mean.Radius(direction, out _))];
        GridStretch = [.. grid.Select(direction => 1 / Math.Max(Project(direction).Length, 1e-9))];
        _terms = new double[basis.Count * MatrixSpan.Padded(grid.Length)];
        basis.Evaluate(directions, new double[basis.Count], GridTerms, new double[grid.Length], new Vec3[grid.Length]);
    }

    public RadialBasis Basis { get; }

    public int Offset { get; }

    public MeanShape Mean { get; }

    public double[] GridMean { get; }

    /// <summary>How far each grid direction runs in space for each unit that its projection runs.</summary>
    public double[] GridStretch { get; }

    /// <summary>A row for each weight, a column for each grid direction.</summary>
    public MatrixSpan GridTerms => new(_terms, Basis.Count, GridMean.Length);

    public Vec3 Project(Vec3 v) => BoxUnits.Times(v, Basis.Axes);

    public Span<double> Weights(GaussianState state) => state.Mean.Slice(Offset, Basis.Count);
}
