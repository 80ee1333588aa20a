namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// A spinning lidar passes each bearing once, so its free space can be recorded from where it was at that moment. A lidar with prisms
/// or mirrors comes back to every bearing all through a scan, and has no such moment.
/// </summary>
internal static class SweepPattern
{
    private const int Samples = 192, Bearings = 64;

    /// <summary>Steps of the golden ratio fall evenly on a cloud, however its rows are laid out.</summary>
    private const double Stride = 0.6180339887498949;

    /// <summary>Whether most returns lie on bearings that were measured over more than half of the scan's duration.</summary>
    public static bool IsScattered(in Scan scan)
    {
        var points = scan.Points;
        if (!points.HasTimes(0, points.Count))
        {
            return false;
        }

        Span<Period> periods = stackalloc Period[Bearings];
        periods.Fill(Period.None);
        var whole = Period.None;
        for (var sample = 0; sample < Samples; sample++)
        {
            var i = (int)(sample * Stride % 1 * points.Count);
            var (way, time) = (scan.SensorPose.Orientation.Rotate(new(points.X[i], points.Y[i], points.Z[i])), points.Times[i]);
            if (way.IsFinite && way.Xy != default && float.IsFinite(time))
            {
                ref var period = ref periods[PolarLayout.Column((float)way.X, (float)way.Y) * Bearings / PolarLayout.Columns];
                (period, whole) = (period.With(time), whole.With(time));
            }
        }

        var revisited = 0;
        foreach (var period in periods)
        {
            revisited += period.Duration > whole.Duration / 2 ? period.Count : 0;
        }

        return 2 * revisited > whole.Count;
    }

    private readonly record struct Period(float First, float Last, int Count)
    {
        public static Period None => new(float.PositiveInfinity, float.NegativeInfinity, 0);

        public float Duration => Last - First;

        public Period With(float time) => new(Math.Min(First, time), Math.Max(Last, time), Count + 1);
    }
}
