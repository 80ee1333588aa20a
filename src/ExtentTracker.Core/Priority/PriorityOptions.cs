namespace ExtentTracker.Core.Priority;

internal sealed record PriorityOptions;
