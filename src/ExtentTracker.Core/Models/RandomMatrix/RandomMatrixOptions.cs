namespace ExtentTracker.Core.Models.RandomMatrix;

internal sealed record RandomMatrixOptions;
