using System.Runtime.CompilerServices;

namespace ExtentTracker.Core.Classification;

/// <summary>What a class is judged by. <see cref="FeatureInfo"/> says what each one means.</summary>
internal enum Feature
{
    // A track against one class of the dictionary.
    SizeFit,
    LengthShare,
    WidthShare,
    HeightShare,
    SpeedShare,

    // The track alone.
    Travel,
    Returns,
    Headroom,
    Slack,

    // How it has looked, averaged over its views.
    ContourFit,
    Scatter,
    Roughness,
    Recessed,
    SeeThrough,
    Floating,
    Beside,
    Company,
    Above,
    Overtopped,

    // Those of the looks that describe its figure.
    Girth,
    FreeGirth,
    FreeHead,
    Thickness,
    Clearance,
    Head,
    Waist,
    Base,
    Setback,
    Balance,
    Sheer,
    LevelTop,
}

/// <summary>A value for each feature; NaN where it was not measured.</summary>
[InlineArray(Count)]
internal struct FeatureValues
{
    public const int Count = (int)Feature.LevelTop + 1;

    /// <summary>The first so many differ from class to class.</summary>
    public const int Relative = (int)Feature.Travel;

    private float _first;

    public static FeatureValues Unmeasured
    {
        get
        {
            var values = default(FeatureValues);
            ((Span<float>)values).Fill(float.NaN);
            return values;
        }
    }

    public void Set(Feature feature, double value) => this[(int)feature] = (float)value;
}
