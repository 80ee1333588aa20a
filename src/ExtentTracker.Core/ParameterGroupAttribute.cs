namespace ExtentTracker.Core;

/// <summary>Names a record of options. Its parameters whose names begin with a dot get this in front, so that records can inherit them.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ParameterGroupAttribute(string name) : Attribute
{
    public string Name => name;
}
