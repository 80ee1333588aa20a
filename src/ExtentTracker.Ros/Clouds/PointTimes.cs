using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Clouds;

/// <summary>What a cloud's point times count from.</summary>
internal enum PointClock
{
    /// <summary>The header's stamp.</summary>
    Relative,

    /// <summary>The zero of the header's own clock.</summary>
    Absolute,

    /// <summary>Something else, such as the sensor's boot, the hour, or the year 2000.</summary>
    Foreign,
}

/// <summary>How a cloud's time field becomes seconds after its header's stamp: (value - origin) * scale.</summary>
internal readonly record struct PointTimes(CloudField Field, PointClock Clock, double Origin, double Scale)
{
    /// <summary>No point of a sweep is farther from its stamp, s.</summary>
    public const float Reach = 1;

    /// <summary>
    /// A turn at 5 Hz, the slowest of spinning lidars, and half as much again, s. Only the drivers' usual units, seconds and
    /// nanoseconds, are believed up to <see cref="Reach"/>: else a single packet's nanoseconds would pass for microseconds.
    /// </summary>
    private const double LongestTurn = 0.3;

    /// <summary>Times in steps of more than a tenth of a sweep are of no use, s.</summary>
    private const double CoarsestStep = 0.01;

    private const int Samples = 48;

    private static readonly string[] KnownNames = ["time", "t", "timestamp", "time_stamp", "offset_time", "time_offset"];

    private static ReadOnlySpan<double> Units => [1, 1e-3, 1e-6, 1e-9];

    /// <summary>Drivers share names and types but not units or clocks, so the values decide. Null where they give no times.</summary>
    /// <param name="grid">The cloud.</param>
    /// <param name="choice">The parameter that names the field.</param>
    /// <param name="stamp">The header's, ns.</param>
    /// <param name="previous">That of an earlier cloud. Its unit holds for one whose few returns span too little to show it.</param>
    /// <param name="isUnusable">Whether the field's values differ, but make no sense as times.</param>
    public static PointTimes? Of(in CloudGrid grid, string choice, long stamp, PointTimes? previous, out bool isUnusable)
    {
        isUnusable = false;
        if (FieldChoice.Resolve(grid, choice, KnownNames) is not { } field || RangeOf(grid, field) is not var (low, high))
        {
            return null;
        }

        var (middle, unit) = ((low + high) / 2, UnitOf(field, high - low));
        var knownUnit = previous is { Clock: PointClock.Relative } && previous.Value.Field == field ? previous.Value.Scale : (double?)null;
        var relative = AsRelative(field, middle, knownUnit) ?? AsRelative(field, middle, unit);
        var absolute = AsAbsolute(field, middle, stamp);

        // Early in a simulation both readings fit; the drivers that call the field timestamp mean absolute times.
        var times = field.Name == "timestamp" && field.Size == 8 ? absolute ?? relative : relative ?? absolute;
        if (times is not null || high == low)
        {
            return times;
        }

        isUnusable = unit is null || (field.Type == PointFieldMsg.Float32 && (MathF.BitIncrement((float)high) - high) * unit > CoarsestStep);
        return isUnusable ? null : new(field, PointClock.Foreign, low, unit!.Value);
    }

    /// <summary>The largest unit in which the span is no longer than a sweep. Units are a thousand apart, and sweeps are not.</summary>
    private static double? UnitOf(CloudField field, double span)
    {
        if (span == 0)
        {
            return field.IsFloat ? Units[0] : Units[^1];
        }

        foreach (var unit in UnitsOf(field))
        {
            if (span * unit <= (unit == Units[0] || unit == Units[^1] ? Reach : LongestTurn))
            {
                return unit;
            }
        }

        return null;
    }

    private static ReadOnlySpan<double> UnitsOf(CloudField field) => field.IsFloat ? Units : Units[1..];

    private static PointTimes? AsRelative(CloudField field, double value, double? unit) =>
        unit is { } scale && Math.Abs(value) * scale <= Reach ? new(field, PointClock.Relative, 0, scale) : null;

    private static PointTimes? AsAbsolute(CloudField field, double value, long stamp)
    {
        foreach (var unit in UnitsOf(field))
        {
            var origin = stamp / Math.Round(unit * 1e9);
            if (Math.Abs(value - origin) * unit <= Reach)
            {
                return new(field, PointClock.Absolute, origin, unit);
            }
        }

        return null;
    }

    /// <summary>The range of a few values from all over the cloud, less the outermost, which may be faults.</summary>
    private static (double Low, double High)? RangeOf(in CloudGrid grid, CloudField field)
    {
        const double GoldenRatio = 1.618033988749895;
        Span<double> found = stackalloc double[Samples];
        var (count, stride) = (0, (grid.Count + Samples - 1) / Samples);
        for (var (start, part) = (0, 0); start < grid.Count; start += stride, part++)
        {
            // An uneven step into each part keeps the samples from falling on one column of an organised cloud.
            var length = Math.Min(stride, grid.Count - start);
            var from = start + (int)(part * GoldenRatio % 1 * length);
            if ((FirstTime(grid, field, from, start + length) ?? FirstTime(grid, field, start, from)) is { } value)
            {
                found[count++] = value;
            }
        }

        found[..count].Sort();
        var trimmed = count / 16;
        return count > 0 ? (found[trimmed], found[count - 1 - trimmed]) : null;
    }

    /// <summary>Points with no return often have a time of zero, and do not count.</summary>
    private static double? FirstTime(in CloudGrid grid, CloudField field, int from, int to)
    {
        Span<double> block = stackalloc double[16];
        for (var at = from; at < to; at += block.Length)
        {
            var values = block[..Math.Min(block.Length, to - at)];
            grid.Read(field, at, values);
            foreach (var value in values)
            {
                if (value != 0 && double.IsFinite(value))
                {
                    return value;
                }
            }
        }

        return null;
    }
}
