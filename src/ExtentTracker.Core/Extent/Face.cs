namespace ExtentTracker.Core.Extent;

/// <summary>One side of a body's box.</summary>
/// <param name="Bound">How far it lies from the frame's origin.</param>
/// <param name="Beside">Where along it the outermost return lay, m.</param>
/// <param name="Support">How many views have found free space where its upper bound says so.</param>
internal readonly record struct Face(Bound Bound, double Beside, int Support)
{
    /// <summary>An upper bound that so many views have shown is not overturned by one.</summary>
    private const int Firm = 3;

    /// <summary>
    /// By how much an upper bound that only one view has shown is relaxed in each view that does not, m. At a grazing angle a
    /// beam may seem to have passed an end that is not there. The more views agree, the less likely that is.
    /// </summary>
    private const double Relaxing = 0.1;

    /// <summary>With one more view of it, of which <paramref name="forgetting"/> is as in <see cref="Bound.Revised"/>.</summary>
    public Face Revised(Bound seen, double beside, double forgetting)
    {
        if (Support >= Firm && seen.Least > Bound.Most + Bound.Seen)
        {
            // Spray, or someone brushing past. If the next view says the same, it is believed.
            return this with { Support = Firm - 1 };
        }

        var bound = Bound.Revised(seen, forgetting);
        var agrees = seen.Most < bound.Most + Bound.Seen;
        var support = seen.Most < Bound.Most - Bound.Seen ? 1 : Support + (agrees ? 1 : 0);
        var most = agrees ? bound.Most : Math.Min(seen.Most, bound.Most + Relaxing / support / support);
        return new(bound with { Most = most }, seen.Least < bound.Least - Bound.Seen ? Beside : beside, support);
    }
}
