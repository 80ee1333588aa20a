namespace ExtentTracker.Core.Evidence;

/// <summary>
/// How a filter's errors compare with those that it expects, learned from its innovations as in a least-squares adjustment.
/// A factor that all of its noises share changes none of its estimates, only how sure they are.
/// </summary>
internal readonly struct VarianceFactor
{
    /// <summary>The weight of one view: about the last ten count.</summary>
    private const double Gain = 0.1;

    /// <summary>Errors that change slowly, as of the ego's pose, never show in innovations; and one misread view says only so much.</summary>
    private const double Least = 0.75, Most = 4;

    private readonly double _excess;

    private VarianceFactor(double excess) => _excess = excess;

    /// <summary>One before any view.</summary>
    public double Value => Math.Max(1 + _excess, Least);

    /// <param name="surprise">A view's normalised innovation squared, for each degree of freedom; zero if it measured nothing.</param>
    public VarianceFactor With(double surprise) => surprise > 0 ? new(double.Lerp(_excess, Math.Min(surprise, Most) - 1, Gain)) : this;
}
