using ExtentTracker.Cli;
using ExtentTracker.Ros.Startup;
using ExtentTracker.Transports;
using ExtentTracker.Transports.Native;

// Before any other thread starts.
if (args is ["run", ..])
{
    NativeHeap.Keep();
}

// Before the arguments are parsed, since that alone takes a tenth of the start-up.
if (args is ["run" or "replay" or "demo", ..])
{
    WarmUp.Begin();
}

using var signals = Interruption.Listen();
return await CommandLine.RunAsync(args);
