using ExtentTracker.Cli;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Startup;
using ExtentTracker.Transports.Native;

// As 'ros2 run' and launch files start any node.
if (args is [RosArguments.Flag, ..])
{
    args = ["run", .. args];
}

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
