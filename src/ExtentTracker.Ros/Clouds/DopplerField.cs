using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Clouds;

/// <summary>Where a radar cloud keeps its Doppler speed: in one field, or as a vector in two.</summary>
internal readonly record struct DopplerField(CloudField Field, CloudField? Lateral)
{
    /// <summary>Raw fields come first, because a driver's compensation rests on odometry that may not be ours.</summary>
    private static readonly string[] KnownNames =
    [
        "range_rate", "radial_speed", "radial_velocity", "radial_velocity_ms", "doppler", "doppler_velocity", "v_doppler_mps", "v_r", "velocity", "vx",
        "v_r_compensated", "vx_comp",
    ];

    public bool IsNamedCompensated => Field.Name.Contains("comp", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the cloud has a field that is Doppler by its name.</summary>
    public static bool IsIn(in PointCloud2Msg cloud) =>
        cloud.Fields.Span.ToArray().Any(field => KnownNames.Contains(field.Name, StringComparer.OrdinalIgnoreCase));

    public static DopplerField? Of(in CloudGrid grid, string choice) => FieldChoice.Resolve(grid, choice, KnownNames) switch
    {
        null => null,
        { } x when x.Name.Equals("vx", StringComparison.OrdinalIgnoreCase) => new(x, grid.Require("vy")),
        { } x when x.Name.Equals("vx_comp", StringComparison.OrdinalIgnoreCase) => new(x, grid.Require("vy_comp")),
        { } scalar => new(scalar, null),
    };

    /// <summary>Fills the range rates of points whose positions are already there.</summary>
    public void Read(in CloudGrid grid, double sign, PointBuffer points)
    {
        var rates = points.RangeRate;
        grid.Read(Field, 0, rates, scale: sign);
        for (var i = 0; i < rates.Length; i++)
        {
            if (Lateral is { } lateral)
            {
                var (x, y, z) = (points.X[i], points.Y[i], points.Z[i]);
                rates[i] = (float)((rates[i] * x + sign * grid.ValueAt(lateral, i) * y) / Math.Sqrt(x * x + y * y + z * z));
            }

            rates[i] = Plausible(rates[i]);
        }
    }

    /// <summary>NaN, which means not measured, for the huge values that some drivers mark the same with.</summary>
    public static float Plausible(float rangeRate) => Math.Abs(rangeRate) < 1000 ? rangeRate : float.NaN;
}
