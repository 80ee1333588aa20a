namespace ExtentTracker.Lab.Experiments;

/// <summary>One paper's experiment, rerun with the product's filters. Every implementation in this assembly that needs no arguments is offered.</summary>
internal interface IExperiment
{
    string Name { get; }

    /// <summary>The paper's authors and title, and what is simulated in place of data that it does not give.</summary>
    string Description { get; }

    int DefaultRuns { get; }

    /// <summary>Runs seeds 1 to <paramref name="runs"/>, reporting the share done.</summary>
    IReadOnlyList<ExperimentRow> Run(int runs, IProgress<double> progress, CancellationToken cancellation);
}

internal enum Better
{
    Higher,
    Lower,
}

internal sealed record ExperimentRow(string Case, string Metric, double Value, double? Paper, double? Target, Better Better)
{
    public bool MeetsTarget => Target is not { } target || (Better == Better.Higher ? Value >= target : Value <= target);
}
