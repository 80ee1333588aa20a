namespace ExtentTracker.Core;

/// <summary>The three things against which a lidar's view of a body is measured.</summary>
[Flags]
internal enum Measurements
{
    None = 0,

    /// <summary>The faces of its box, by the ends that beams have passed.</summary>
    Ends = 1,

    /// <summary>Its remembered returns, by registration.</summary>
    Memory = 2,

    /// <summary>Its model's surface, by that paper's equations.</summary>
    Model = 4,

    All = Ends | Memory | Model,
}
