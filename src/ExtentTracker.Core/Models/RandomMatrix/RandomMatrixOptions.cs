namespace ExtentTracker.Core.Models.RandomMatrix;

internal sealed record RandomMatrixOptions
{
    [Parameter("random_matrix.time_constant", "How long the ellipse remembers earlier scans.", Unit = "s", Min = 0.01, Max = 1000)]
    public double TimeConstant { get; init; } = 1;
}
