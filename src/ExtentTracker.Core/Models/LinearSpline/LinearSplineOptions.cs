namespace ExtentTracker.Core.Models.LinearSpline;

internal sealed record LinearSplineOptions;
