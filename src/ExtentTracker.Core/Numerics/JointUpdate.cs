namespace ExtentTracker.Core.Numerics;

/// <summary>Scalar measurements that were all linearised at one state. Applied in turn, they equal one stacked EKF update.</summary>
internal ref struct JointUpdate
{
    /// <summary>The squared deviations beyond which a residual is trusted less and less, as under a Student's t.</summary>
    public const double Outlying = 4;

    private readonly GaussianState _state;
    private readonly ReadOnlySpan<double> _prior;
    private double _surprise;
    private int _rows;

    /// <param name="state">The filter, at the point of linearisation.</param>
    /// <param name="scratch">Room for a copy of its mean.</param>
    public JointUpdate(GaussianState state, Span<double> scratch)
    {
        state.Mean.CopyTo(scratch);
        _state = state;
        _prior = scratch;
    }

    /// <summary>The mean normalised innovation squared of the rows so far.</summary>
    public readonly double Surprise => _rows == 0 ? 0 : _surprise / _rows;

    public void Add(scoped ReadOnlySpan<double> row, double residual, double variance) => Apply(row, Innovation(row, residual), variance);

    /// <summary>As <see cref="Add"/>, but an outlier counts for less.</summary>
    public void AddRobustly(scoped ReadOnlySpan<double> row, double residual, double variance)
    {
        var innovation = Innovation(row, residual);
        if (innovation * innovation > Outlying * variance)
        {
            variance = Math.Max(variance, innovation * innovation / Outlying - _state.VarianceOf(row));
        }

        Apply(row, innovation, variance);
    }

    private readonly double Innovation(scoped ReadOnlySpan<double> row, double residual)
    {
        var mean = _state.Mean;
        for (var i = 0; i < row.Length; i++)
        {
            residual -= row[i] * (mean[i] - _prior[i]);
        }

        return residual;
    }

    private void Apply(scoped ReadOnlySpan<double> row, double innovation, double variance)
    {
        _surprise += _state.Update(row, innovation, variance);
        _rows++;
    }
}
