namespace ExtentTracker.Core.Models.Gp3d;

internal sealed record Gp3dOptions;
