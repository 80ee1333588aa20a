namespace ExtentTracker.Core;

/// <summary>Declares an option as a parameter. Its type and default are the property's own.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ParameterAttribute(string name, string meaning) : Attribute
{
    public string Name => name;

    public string Meaning => meaning;

    public string Unit { get; init; } = "";

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The values that a text may take, in any letter case; empty for free text.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>Whether every registered model's name is a choice too.</summary>
    public bool NamesModel { get; init; }

    /// <summary>Whether it may change while the tracker runs.</summary>
    public bool Live { get; init; }
}
