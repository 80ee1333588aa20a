using ExtentTracker.Core.Dictionaries;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>Which points of a shape scatter, seen from above.</summary>
internal enum Scattering
{
    Contour,
    Surface,
}

internal sealed record LinearSplineOptions
{
    [Parameter("dictionary", "The shapes that objects are classified among: road_users, aircraft, or the path of a dictionary file.")]
    public string Dictionary { get; init; } = "road_users";

    [Parameter("linear_spline.scattering", "Where on an object radar returns come from. Lidar always sees the facing contour.")]
    public Scattering Scattering { get; init; } = Scattering.Surface;

    [Parameter("linear_spline.resolution", "The contour length (m) or surface area (m^2) of one radar cell, which makes the number of returns tell shapes apart; 0 ignores that number.", Min = 0, Max = 1000)]
    public double Resolution { get; init; }

    [Parameter("linear_spline.lighting_power", "The probability that a radar cell on a perfect reflector gives a return.", Min = 0.001, Max = 0.999)]
    public double LightingPower { get; init; } = 0.9;

    [Parameter("linear_spline.particles", "The points that stand for a shape's surface, rounded up to a multiple of 16.", Min = 16, Max = 10_000)]
    public int Particles { get; init; } = 128;

    [Parameter("linear_spline.decimation", "How far an outline may move when vertices are dropped to save time.", Unit = "m", Min = 0, Max = 10)]
    public double Decimation { get; init; } = 0.01;

    [Parameter("linear_spline.persistence", "The probability that an object keeps its shape from one scan to the next.", Min = 0.5, Max = 1)]
    public double Persistence { get; init; } = 0.999;

    [Parameter("linear_spline.turn_noise", "How briskly objects change their turn rate: the root of its derivative's spectral density.", Unit = "rad/s^1.5", Min = 0.001, Max = 10)]
    public double TurnNoise { get; init; } = 0.25;

    private ShapeDictionary? FromFile { get; init; }

    /// <summary>The dictionary in use. One in a file needs <see cref="Load"/> first.</summary>
    public ShapeDictionary GetDictionary() => FromFile ?? ShapeDictionary.BuiltIn(Dictionary);

    /// <summary>These options with <see cref="Dictionary"/> read, if it is a path; the core opens no files itself.</summary>
    public LinearSplineOptions Load(Func<string, byte[]> readFile) =>
        this with { FromFile = ShapeDictionary.IsBuiltIn(Dictionary) ? null : DictionaryFormat.Read(readFile(Dictionary), Dictionary) };
}
