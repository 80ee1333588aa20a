using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Extent;

/// <summary>What all views so far say of how far a body reaches one way: at least to its returns, and at most to where beams have passed, m.</summary>
internal readonly record struct Bound(double Least, double Most)
{
    /// <summary>The share of the way that a bound gives to a view that contradicts it, so that one wrong cluster does not decide it.</summary>
    private const double Yield = 0.4;

    /// <summary>The same for the lower bound. It is less, because only a seen end takes back what a neighbour's returns have added.</summary>
    private const double Stretch = 0.25;

    /// <summary>By how much an upper bound that is wholly forgotten moves out: half a car, m.</summary>
    private const double Loosening = 2;

    /// <summary>An end with less slack than this was seen, and is a measurement and not only a bound, m.</summary>
    public const double Seen = 0.3;

    /// <summary>The weight of one such measurement against all before it.</summary>
    public const double Averaging = 0.15;

    public static Bound Unknown => new(0, End.Unbounded);

    /// <summary>How much room is left between the two.</summary>
    public double Slack => Most - Least;

    public static Bound operator +(Bound a, Bound b) => new(a.Least + b.Least, a.Most + b.Most);

    public Bound Shifted(double distance) => new(Least + distance, Most + distance);

    /// <summary>Unseen parts keep their size, and only free space shrinks it.</summary>
    /// <param name="view">What the latest view alone says.</param>
    /// <param name="forgetting">The share of what this view does not confirm that is given up.</param>
    public Bound Revised(Bound view, double forgetting)
    {
        var least = double.Lerp(Least, Math.Clamp(Least, view.Least, view.Most), Stretch);
        least = double.Lerp(least, view.Least, view.Slack < Seen ? Math.Max(Averaging, forgetting) : forgetting);

        // A first bound counts at once, but for the doubt that the next view will settle. One that returns have passed, with no new end in sight, was wrong.
        var most = Math.Min(view.Least > Most && view.Slack >= Seen ? End.Unbounded : Most, view.Most + Math.Max(view.Slack, Seen));
        most = double.Lerp(most, Math.Clamp(most, view.Least + Math.Min(view.Slack, Seen), view.Most), Yield);
        most = double.Lerp(most, Math.Min(view.Most, most + Loosening), forgetting);
        return new(least, Math.Max(most, least));
    }
}
