using System.CommandLine;
using ExtentTracker.Cli.Writing;
using ExtentTracker.Core;

namespace ExtentTracker.Cli.Replay;

internal sealed class ReplayCommand : ICommandSource
{
    private readonly Argument<string> _bag = BagArgument.Create();
    private readonly Option<string> _tracks = new("--tracks") { HelpName = "F.jsonl", Description = "Write the tracked objects, one line of JSON a scan, or as CSV if the name ends in .csv." };
    private readonly Option<string> _out = new("--out") { HelpName = "BAG", Description = "Write the node's topics and tf as a rosbag2 folder, or as one file if the name ends in .mcap." };
    private readonly Option<string> _stats = new("--stats") { HelpName = "F.json", Description = "Write counts, latency and warnings." };
    private readonly Option<string> _report = new("--report") { HelpName = "F.html", Description = "Write a page that shows the result, and works offline." };
    private readonly Option<string> _shapes = new("--shapes") { HelpName = "FOLDER", Description = "Write each road user's final surface and its returns as PLY files." };
    private readonly Option<string> _truth = new("--truth") { HelpName = "F.jsonl", Description = "With --report, draw these labels and find the worst frames." };
    private readonly Option<bool> _smooth = new("--smooth") { Description = "Give --tracks, --report and --shapes with hindsight, by a backward pass." };
    private readonly ParameterOptions _parameters = new();
    private readonly Option<string[]> _topics = new("--topic") { HelpName = "NAME", Description = "Track this sensor topic, and none that is not named. May be repeated." };
    private readonly Option<double> _start = NumberOption.Create("--start", "S", "Skip this many seconds of the bag.", 0, seconds => seconds >= 0 ? null : "of seconds, 0 or more");
    private readonly Option<double> _duration = NumberOption.Create("--duration", "S", "Track only this many seconds.", double.PositiveInfinity, seconds => seconds > 0 ? null : "of seconds, above 0");
    private readonly Option<double> _rate = BagArgument.CreateRateOption();
    private readonly Option<bool> _publish = new("--publish") { Description = "Play in real time and publish to ROS 2, with clock, tf and clouds." };
    private readonly Option<double> _speed = NumberOption.Create("--speed", "X", "With --publish, play this many times faster than real time.", 1, speed => speed is >= 0.01 and <= 100 ? null : "from 0.01 to 100");
    private readonly Option<bool> _loop = new("--loop") { Description = "With --publish, start again at the end, until interrupted." };
    private readonly Option<string> _node = new("--node") { HelpName = "/NS/NAME", Description = "Read the parameter files as the live node of this name would." };
    private readonly Option<bool> _overwrite = OutputGuard.CreateOption();

    public Command Create()
    {
        var command = new Command("replay", "Track the objects in a bag. Topics, frames and preset are chosen from the bag unless they are given.")
        {
            _bag, _tracks, _out, _stats, _report, _shapes, _truth, _smooth, _topics, _start, _duration, _rate, _parameters.Files, _parameters.Overrides, _node, _publish, _speed, _loop, _overwrite,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var (request, loops) = (Request(parsed), parsed.GetValue(_loop));
        if (!request.Publish && (loops || request.Speed != 1))
        {
            throw new UsageException("--speed and --loop need --publish.");
        }

        if (request is { Truth: not null, Report: null })
        {
            throw new UsageException("--truth needs --report. To score a tracks file, use evaluate.");
        }

        if (request is { Smooth: true, Tracks: null, Report: null, Shapes: null })
        {
            throw new UsageException("--smooth needs --tracks, --report or --shapes. What --out and --publish give is always the live node's.");
        }

        if (loops && (request.Tracks ?? request.Out ?? request.Stats ?? request.Report ?? request.Shapes) is not null)
        {
            throw new UsageException("--loop has no end, so it cannot write files. Replay once without it for those.");
        }

        try
        {
            while (new ReplaySession(request).Run(Interruption.Token) == CommandLine.Done && loops)
            {
                // A replay adds its choices to the parameters, so each lap reads them anew.
                request = Request(parsed);
            }
        }
        catch (Exception ended) when (loops && (ended is InputException or OperationCanceledException) && Interruption.Token.IsCancellationRequested)
        {
            // A signal is how a loop ends.
        }

        return CommandLine.Done;
    }

    private ReplayRequest Request(ParseResult parsed)
    {
        var parameters = _parameters.Read(parsed, parsed.GetValue(_node));
        return new ReplayRequest(parsed.GetRequiredValue(_bag), parameters, parsed.GetValue(_parameters.Files) ?? [])
        {
            Excerpt = new() { Topics = parsed.GetValue(_topics) ?? [], Start = parsed.GetValue(_start), Duration = parsed.GetValue(_duration) },
            Rate = parsed.GetValue(_rate),
            Tracks = parsed.GetValue(_tracks),
            Out = parsed.GetValue(_out),
            Stats = parsed.GetValue(_stats),
            Report = parsed.GetValue(_report),
            Shapes = parsed.GetValue(_shapes),
            Truth = parsed.GetValue(_truth),
            Smooth = parsed.GetValue(_smooth),
            Publish = parsed.GetValue(_publish),
            Speed = parsed.GetValue(_speed),
            Overwrite = parsed.GetValue(_overwrite),
        };
    }
}
