namespace ExtentTracker.Cli.Tests;

/// <summary>Tests that run with no other beside them: a browser that draws in software takes every core, and a live node needs one.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
