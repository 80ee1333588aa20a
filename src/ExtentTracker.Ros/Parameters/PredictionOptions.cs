using ExtentTracker.Core;

namespace ExtentTracker.Ros.Parameters;

internal sealed record PredictionOptions
{
    /// <summary>Autoware's older definitions bound a path at 100 poses, of which the first is the present.</summary>
    private const int MostSteps = 99;

    [Parameter("prediction.horizon", "How far ahead paths and collisions are predicted.", Unit = "s", Min = 0.1, Max = 20, Live = true)]
    public double Horizon { get; init; } = 3;

    [Parameter("prediction.time_step", "The time between a path's points. It is adjusted to divide the horizon, into 99 steps at most.", Unit = "s", Min = 0.02, Max = 5, Live = true)]
    public double TimeStep { get; init; } = 0.25;

    public (int Steps, double Step) Sampling
    {
        get
        {
            var steps = Math.Clamp((int)Math.Round(Horizon / TimeStep), 1, MostSteps);
            return (steps, Horizon / steps);
        }
    }
}
