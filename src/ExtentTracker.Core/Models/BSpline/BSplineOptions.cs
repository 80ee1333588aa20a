namespace ExtentTracker.Core.Models.BSpline;

internal sealed record BSplineOptions;
