using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Ros.Clouds;

/// <summary>The laser behind one channel of a block.</summary>
/// <param name="Elevation">Its cosine and sine.</param>
/// <param name="AzimuthOffset">Clockwise from the sensor's azimuth, rad.</param>
/// <param name="Delay">After the block's first firing, s.</param>
internal readonly record struct VelodyneBeam(Vec2 Elevation, double AzimuthOffset, double Delay);

/// <summary>A model's nominal geometry and timing. These sensors have no calibration of their own.</summary>
/// <param name="Name">As on the sensor.</param>
/// <param name="RangeUnit">Metres.</param>
/// <param name="BlockTime">From one block's first firing to the next one's, s.</param>
/// <param name="Beams">By channel.</param>
internal sealed record VelodyneModel(string Name, double RangeUnit, double BlockTime, VelodyneBeam[] Beams)
{
    // The Pucks fire every 2.304 microseconds: 16 times, and then recharge for as long as 8 firings. The HDL-32E fires twice as fast, 32 times.
    private const double PuckFiring = 2.304e-6, PuckCycle = 24 * PuckFiring;
    private const double HdlFiring = 1.152e-6, HdlCycle = 40 * HdlFiring;

    private static readonly double[] Vlp32Elevations =
    [
        -25, -1, -1.667, -15.639, -11.31, 0, -0.667, -8.843, -7.254, 0.333, -0.333, -6.148, -5.333, 1.333, 0.667, -4,
        -4.667, 1.667, 1, -3.667, -3.333, 3.333, 2.333, -2.667, -3, 7, 4.667, -2.333, -2, 15, 10.333, -1.333,
    ];

    private static readonly double[] Vlp32AzimuthOffsets =
    [
        1.4, -4.2, 1.4, -1.4, 1.4, -1.4, 4.2, -1.4, 1.4, -4.2, 1.4, -1.4, 4.2, -1.4, 4.2, -1.4,
        1.4, -4.2, 1.4, -4.2, 4.2, -1.4, 1.4, -1.4, 1.4, -1.4, 1.4, -4.2, 4.2, -1.4, 1.4, -1.4,
    ];

    private static readonly Dictionary<byte, VelodyneModel> ByProductId = new()
    {
        [0x21] = new("HDL-32E", 0.002, HdlCycle, BeamsOf(channel => (Interleaved(channel, lasers: 32, lowest: -92 / 3.0, step: 4 / 3.0), 0, channel * HdlFiring))),
        [0x22] = Puck("VLP-16", lowest: -15, step: 2),
        [0x24] = Puck("Puck Hi-Res", lowest: -10, step: 4 / 3.0),

        // Its lasers fire in pairs.
        [0x28] = new("VLP-32C", 0.004, PuckCycle, BeamsOf(channel => (Vlp32Elevations[channel], Vlp32AzimuthOffsets[channel], channel / 2 * PuckFiring))),
    };

    public static string Names => string.Join(", ", ByProductId.Values.Select(model => model.Name));

    public static VelodyneModel? Of(byte productId) => ByProductId.GetValueOrDefault(productId);

    /// <summary>A block holds two cycles of its 16 lasers.</summary>
    private static VelodyneModel Puck(string name, double lowest, double step) => new(name, 0.002, 2 * PuckCycle, BeamsOf(channel =>
    {
        var (cycle, laser) = Math.DivRem(channel, 16);
        return (Interleaved(laser, lasers: 16, lowest, step), 0, (cycle * PuckCycle) + (laser * PuckFiring));
    }));

    /// <summary>Evenly spaced lasers fire from the lower and the upper half in turn. In degrees.</summary>
    private static double Interleaved(int laser, int lasers, double lowest, double step) => lowest + (step * ((laser / 2) + (laser % 2 * lasers / 2)));

    /// <summary>From angles in degrees.</summary>
    private static VelodyneBeam[] BeamsOf(Func<int, (double Elevation, double AzimuthOffset, double Delay)> channel) =>
    [
        .. Enumerable.Range(0, VelodynePacket.Channels)
            .Select(channel)
            .Select(beam => new VelodyneBeam(Vec2.FromAngle(double.DegreesToRadians(beam.Elevation)), double.DegreesToRadians(beam.AzimuthOffset), beam.Delay)),
    ];
}
