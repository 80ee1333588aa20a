using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Lab.Fitting;

/// <summary>Where one table's numbers lie in a vector: the biases, then each knot of each feature, with the classes side by side.</summary>
internal sealed class Layout
{
    private readonly int[] _starts;

    public Layout(SensorKind sensor, int classes)
    {
        (Sensor, Features, Classes) = (sensor, [.. FeatureInfo.MeasuredBy(sensor)], classes);
        Stride = MatrixSpan.Padded(classes);
        _starts = [.. Enumerable.Range(0, Features.Length + 1).Select(count => Stride * (1 + Features.Take(count).Sum(info => info.Knots.Length)))];
    }

    public SensorKind Sensor { get; }

    public FeatureInfo[] Features { get; }

    public int Classes { get; }

    /// <summary>From one knot to the next: the classes, padded to whole SIMD vectors.</summary>
    public int Stride { get; }

    public int Length => _starts[^1];

    public int IndexOf(int term, int knot, int row = 0) => _starts[term] + knot * Stride + row;

    public TermTable ToTable(double[] numbers) => new(
        [.. numbers.Take(Classes).Select(Rounded)],
        [
            .. Features.Select((info, term) => new Term(
                info.Feature,
                info.Knots,
                [.. Enumerable.Range(0, Classes).Select(row => info.Knots.Select((_, knot) => Rounded(numbers[IndexOf(term, knot, row)])).ToArray())])),
        ]);

    /// <summary>As a file has them.</summary>
    private static float Rounded(double number) => (float)(Math.Round(number, 2) + 0.0);
}
