using ExtentTracker.Core;
using ExtentTracker.Ros.Hosting;
using Microsoft.Extensions.Logging;

namespace ExtentTracker.Ros.Tests.Hosting;

public sealed class RosArgumentsTests
{
    [Fact]
    public void Sections_end_at_a_double_dash_and_may_repeat()
    {
        var arguments = Parse("a --ros-args -r __node:=front -- b --ros-args --ros-args --remap __ns:=/robot -e /secure --disable-rosout-logs");
        Assert.Equal(["a", "b"], arguments.Rest);
        Assert.Equal(("/robot/front", "/secure"), (arguments.Transport.Node.FullName, arguments.Transport.Enclave));
        Assert.Equal((true, false), (arguments.LogsToConsole, arguments.LogsToRosout));
    }

    [Fact]
    public void Files_and_overrides_for_the_renamed_node_apply_in_order()
    {
        var file = Path.GetTempFileName();
        File.WriteAllText(file, """
            /**:
              ros__parameters: {fixed_frame: map, base_frame: any}
            /robot/front:
              ros__parameters: {base_frame: own, qos: {input_depth: 2}}
            /extent_tracker:
              ros__parameters: {use_sim_time: true}
            """);
        var options = Parse($"--ros-args -p fixed_frame:=early --params-file {file} -p front:qos.input_depth:=3 -p rear:base_frame:=theirs -r __node:=front -r __ns:=/robot")
            .LoadParameters().Options;
        File.Delete(file);
        Assert.Equal(("map", "own", 3, false), (options.FixedFrame, options.BaseFrame, options.Qos.InputDepth, options.UseSimTime));
    }

    [Theory]
    [InlineData("", LogLevel.Information)]
    [InlineData("--log-level debug --log-level WARN", LogLevel.Warning)]
    [InlineData("--log-level robot.extent_tracker:=error --log-level robot:=warn --log-level debug", LogLevel.Error)]
    [InlineData("--log-level robot:=fatal --log-level rob:=debug --log-level rcl:=debug", LogLevel.Critical)]
    public void The_most_specific_log_level_wins(string levels, LogLevel expected) => Assert.Equal(expected, Parse($"--ros-args -r __ns:=/robot {levels}").CreateLoggerLevels().Effective);

    [Theory]
    [InlineData("-r", "-r needs a value")]
    [InlineData("-r a=b", "from:=to")]
    [InlineData("-r a:=b//c", "b//c")]
    [InlineData("-r __node:=a/b", "node name")]
    [InlineData("-r __ns:=robot", "namespace")]
    [InlineData("-p model", "name:=value")]
    [InlineData("--log-level loud", "loud")]
    [InlineData("--transport rcl", "end --ros-args with --")]
    public void A_malformed_argument_is_explained(string section, string explanation) =>
        Assert.Contains(explanation, Assert.Throws<InputException>(() => Parse($"--ros-args {section}")).Message);

    private static RosArguments Parse(string line) => RosArguments.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
