namespace ExtentTracker.Ros.Clouds;

/// <summary>How a cloud's time field becomes seconds after its header's stamp: (value - origin) * scale.</summary>
internal readonly record struct PointTimes(CloudField Field, double Origin, double Scale)
{
    /// <summary>No point of a sweep is farther from its stamp, s.</summary>
    public const float Reach = 1;

    private const int Samples = 15;

    private static readonly string[] KnownNames = ["time", "t", "timestamp", "time_stamp", "offset_time", "time_offset"];

    private static ReadOnlySpan<double> AbsoluteUnits => [1, 1e-3, 1e-6, 1e-9];

    /// <summary>
    /// Drivers share names and types but not units, so the values decide. Null when there is no time field, when it is
    /// left at zero, or when no unit puts it near the stamp; only the last sets <paramref name="isOffClock"/>.
    /// </summary>
    public static PointTimes? Of(in CloudGrid grid, string choice, long stamp, out bool isOffClock)
    {
        isOffClock = false;
        if (FieldChoice.Resolve(grid, choice, KnownNames) is not { } field || TypicalValue(grid, field) is not { } value)
        {
            return null;
        }

        // Early in a simulation both readings fit; the drivers that call the field timestamp mean absolute times.
        var (relative, absolute) = (AsRelative(field, value), AsAbsolute(field, value, stamp));
        var times = field.Name == "timestamp" && field.Size == 8 ? absolute ?? relative : relative ?? absolute;
        isOffClock = times is null;
        return times;
    }

    private static PointTimes? AsRelative(CloudField field, double value) => Math.Abs(value) switch
    {
        <= Reach when field.IsFloat => new(field, 0, 1),

        // A float of a few thousand is seconds since power-on, not nanoseconds.
        <= Reach * 1e9 and var size when !field.IsFloat || size > 1e6 => new(field, 0, 1e-9),
        _ => null,
    };

    private static PointTimes? AsAbsolute(CloudField field, double value, long stamp)
    {
        foreach (var unit in field.IsFloat ? AbsoluteUnits : AbsoluteUnits[1..])
        {
            var origin = stamp / Math.Round(unit * 1e9);
            if (Math.Abs(value - origin) * unit <= Reach)
            {
                return new(field, origin, unit);
            }
        }

        return null;
    }

    /// <summary>The median of a few values from all over the cloud. Points with no return often have a time of zero, and do not count.</summary>
    private static double? TypicalValue(in CloudGrid grid, CloudField field)
    {
        Span<double> found = stackalloc double[Samples];
        Span<double> block = stackalloc double[64];
        var (count, stride) = (0, (grid.Count + Samples - 1) / Samples);
        for (var start = 0; start < grid.Count; start += stride)
        {
            var end = Math.Min(start + stride, grid.Count);
            for (var (at, before) = (start, count); at < end && count == before; at += block.Length)
            {
                var values = block[..Math.Min(block.Length, end - at)];
                grid.Read(field, at, values);
                foreach (var value in values)
                {
                    if (value != 0 && double.IsFinite(value))
                    {
                        found[count++] = value;
                        break;
                    }
                }
            }
        }

        found[..count].Sort();
        return count > 0 ? found[count / 2] : null;
    }
}
