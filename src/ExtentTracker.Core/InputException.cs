namespace ExtentTracker.Core;

/// <summary>Input that cannot be used. The message names the file, topic or parameter and the cure, and is fit to show as it is.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
