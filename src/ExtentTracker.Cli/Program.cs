using ExtentTracker.Cli;

using var signals = Interruption.Listen();
return await CommandLine.RunAsync(args);
