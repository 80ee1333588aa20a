namespace ExtentTracker.Core.Models.GpProjection;

internal sealed record GpProjectionOptions;
