namespace ExtentTracker.Core.Models;

/// <summary>Registers a model under the name that parameters and messages use.</summary>
/// <param name="name">The model's name.</param>
/// <param name="cost">Modelled cost of one scan: microseconds on one core of a desktop machine.</param>
/// <param name="points">The most points of a cluster that one update is given.</param>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShapeModelAttribute(string name, double cost, int points) : Attribute
{
    public string Name => name;

    public double Cost => cost;

    public int Points => points;

    /// <summary>Whether a body that runs it keeps a surface memory.</summary>
    public bool Remembers { get; set; } = true;
}
