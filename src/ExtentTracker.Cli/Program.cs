using System.CommandLine;
using ExtentTracker.Cli;

var root = new RootCommand("Tracks objects and learns their shapes from lidar and radar clouds.");
foreach (var type in typeof(ICommandSource).Assembly.GetTypes().Where(t => t.IsClass && t.IsAssignableTo(typeof(ICommandSource))))
{
    root.Subcommands.Add(((ICommandSource)Activator.CreateInstance(type)!).Create());
}

return root.Parse(args).Invoke();
