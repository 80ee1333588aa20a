namespace ExtentTracker.Core.Tests.Motion;

internal static class FiniteDifferences
{
    /// <summary>Compares an analytic gradient with central differences of a function of a vector.</summary>
    public static void AssertGradient(double[] analytic, double[] at, Func<double[], double> function, double step = 1e-5, double tolerance = 1e-6)
    {
        for (var j = 0; j < analytic.Length; j++)
        {
            Assert.Equal((Moved(j, step) - Moved(j, -step)) / (2 * step), analytic[j], tolerance);
        }

        double Moved(int element, double by) => function([.. at.Select((value, i) => i == element ? value + by : value)]);
    }
}
