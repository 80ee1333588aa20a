namespace ExtentTracker.Core;

/// <summary>How much attention an object gets (Wyffels and Campbell, Priority-Based Tracking of Extended Objects).</summary>
public enum TrackMode
{
    /// <summary>Far and harmless.</summary>
    Vista,

    /// <summary>Affects the plan.</summary>
    Action,

    /// <summary>At risk of collision, close by, erratic, or of a class of interest.</summary>
    Personal,
}
