namespace ExtentTracker.Core.Extent;

/// <summary>What was seen of an object along one axis, and how much further each end could reach without standing in free space.</summary>
internal readonly record struct Interval(double Low, double High, double LowSlack, double HighSlack)
{
    /// <summary>The error of an end that was seen, m: range noise, and which part of a bumper was hit.</summary>
    private const double EndNoise = 0.05;

    /// <summary>The most that a walker measures either way, and how much of that may be a limb that was missed, m.</summary>
    private const double Walker = 1, Limb = 0.4;

    public double Seen => High - Low;

    public double Most => Seen + LowSlack + HighSlack;

    /// <summary>Where the middle of an object of this size must be. Where the ends leave it room, it stays at <paramref name="expected"/>.</summary>
    public (double Middle, double Variance) Place(double size, double expected)
    {
        if (size < Walker && size - Seen < Limb)
        {
            // A walker's ends are swinging limbs, so the middle of what shows is steadier than either.
            return ((Low + High) / 2, Square(EndNoise) + Square(size - Seen) / 24);
        }

        double first = Math.Max(Low - LowSlack, High - size), last = Math.Min(Low, High + HighSlack - size);
        if (first > last)
        {
            // The size does not fit: the end that was seen better decides.
            double lowDoubt = Square(LowSlack + EndNoise), highDoubt = Square(HighSlack + EndNoise);
            var share = lowDoubt / (lowDoubt + highDoubt);
            var start = double.Lerp(Low - Math.Min(LowSlack, first - last) / 2, High + Math.Min(HighSlack, first - last) / 2 - size, share);
            return (start + size / 2, Square(EndNoise) + Square(first - last) * share * (1 - share) / 2 + Math.Min(Math.Min(lowDoubt, highDoubt), Square(first - last)) / 4);
        }

        var inset = Math.Min((last - first) / 2, 0.2);
        var wanted = expected - size / 2;
        var placed = double.IsNaN(wanted) ? (first + last) / 2 : Math.Max(first + inset, Math.Min(wanted, last - inset));
        var room = wanted < first || wanted > last ? Math.Min(last - first, 0.8) : last - first;
        return (placed + size / 2, Square(EndNoise) + Square(room) / (room > 0.8 ? 2 : 8));
    }

    /// <summary>Where the middle would have been put with an outdated size. If that no longer fits, any of its placings may have been the last.</summary>
    public double Recall(double size, double expected)
    {
        double first = Math.Max(Low - LowSlack, High - size), last = Math.Min(Low, High + HighSlack - size);
        return first - last > 0.4 && !double.IsNaN(expected) ? Math.Clamp(expected - size / 2, last, first) + size / 2 : Place(size, expected).Middle;
    }

    private static double Square(double value) => value * value;
}
