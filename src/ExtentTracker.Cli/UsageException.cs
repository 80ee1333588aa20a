namespace ExtentTracker.Cli;

/// <summary>A command line that makes no sense, whatever the files hold. The message is fit to show as it is.</summary>
internal sealed class UsageException(string message) : Exception(message);
