using System.Diagnostics.CodeAnalysis;

namespace ExtentTracker.Core.Classification;

/// <summary>How something has looked, with the fuller and later views counting most. The default has had no view.</summary>
internal struct MeanAppearance
{
    /// <summary>The share of the weight that is carried over from view to view.</summary>
    private const float Memory = 0.9f;

    private FeatureValues _values;
    private float _weight;

    /// <summary>The richest kind of sensor that has looked at it; null before the first view.</summary>
    public SensorKind? Sensor { readonly get; private set; }

    [UnscopedRef]
    public readonly ref readonly FeatureValues Values => ref _values;

    /// <summary>A feature that this view did not measure keeps its value.</summary>
    public void Add(in FeatureValues view, SensorKind sensor, int returns)
    {
        var weight = MathF.Sqrt(returns);
        _weight = Memory * _weight + weight;
        for (var i = (int)Feature.ContourFit; i < FeatureValues.Count; i++)
        {
            var isFirst = Sensor is null || float.IsNaN(_values[i]);
            _values[i] = isFirst ? view[i] : float.IsNaN(view[i]) ? _values[i] : float.Lerp(_values[i], view[i], weight / _weight);
        }

        Sensor = Sensor < sensor ? Sensor : sensor;
    }
}
