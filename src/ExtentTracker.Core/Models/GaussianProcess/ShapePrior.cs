using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// The prior over shapes: one radial function, or several whose solids are intersected. It is tabulated on the mesh's
/// directions once, and shared among all filters with the same options.
/// </summary>
internal sealed class ShapePrior
{
    public ShapePrior(GpOptions options, params RadialBasis[] bases)
    {
        Options = options;
        Relaxes = options.ExtentProcess.ToLowerInvariant() switch
        {
            GpOptions.ForgettingFactor => true,
            GpOptions.MaximumEntropy => false,
            _ => throw new InputException($"There is no extent_process '{options.ExtentProcess}'. Choose {GpOptions.ForgettingFactor} or {GpOptions.MaximumEntropy}."),
        };
        Grid = new SphereGrid(options.MeshDivisions);
        Functions = new RadialFunction[bases.Length];
        StateSize = FirstWeight;
        for (var i = 0; i < bases.Length; i++)
        {
            Functions[i] = new RadialFunction(bases[i], StateSize, MeanShape.Named(options.Mean), Grid.Directions);
            StateSize += bases[i].Count;
        }
    }

    public GpOptions Options { get; }

    /// <summary>Whether an old shape relaxes to the mean; otherwise it only grows uncertain.</summary>
    public bool Relaxes { get; }

    /// <summary>Where the shape begins in the state.</summary>
    public int FirstWeight => Options.YawOnly ? Kinematics.Size : ShapeFrame.TumblingSize;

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
