namespace ExtentTracker.Lab.Evaluation;

/// <summary>One result, under its key in the JSON output. Its value is null when there was nothing to measure it on.</summary>
internal sealed record Figure(string Name, double? Value, string Meaning)
{
    public static double? Ratio(double part, double whole) => whole > 0 ? part / whole : null;

    public static double? Mean(IEnumerable<double> values) => values.Select(value => (double?)value).Average();

    public static double? Rms(IEnumerable<double> values) => Mean(values.Select(value => value * value)) is { } square ? Math.Sqrt(square) : null;
}
