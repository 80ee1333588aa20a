namespace ExtentTracker.Core.Models.Rectangle;

internal sealed record RectangleOptions;
