using ExtentTracker.Core;
using ExtentTracker.Ros.Hosting;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;

namespace ExtentTracker.Ros.Tests.Parameters;

/// <summary>Parameters that a whole robot, or several, share. A file is written here as "node=keys|node=keys".</summary>
public sealed class SectionTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("/extent_tracker=max_tracks: 7|/camera/**=fps: 30", "")]
    [InlineData("/**=max_tracks: 7|/camera/**=fps: 30, use_sim_time: true|slam=base_frame: a, mode: b, resolution: 1", "")]
    [InlineData("/**/extent_tracker=max_tracks: 7|planner=horizon: 3", "")]
    [InlineData("/extent_tracker=max_tracks: 7|/camera/**=base_frame: lens", "ignored_parameter /camera/**")]
    [InlineData("/**=use_sim_time: false|front_tracker=max_tracks: 7", "assumed_node /front_tracker")]
    [InlineData("/robot/**=max_tracks: 7|/camera/**=fps: 30", "assumed_node /robot/extent_tracker")]
    [InlineData("/a/**=max_tracks: 7|/a/extent_tracker=model: auto|/b/**=fps: 30", "assumed_node /a/extent_tracker")]
    [InlineData("/a/extent_tracker=max_tracks: 7|/b/extent_tracker=max_tracks: 8, base_frame: b", "ignored_parameter /b/extent_tracker")]
    [InlineData("/b/extent_tracker=base_frame: b|extent_tracker=max_tracks: 7", "ignored_parameter /b/extent_tracker")]
    public void Replay_takes_the_sections_of_one_tracker_and_says_what_it_guessed_or_passed_over(string file, string warning)
    {
        var parameters = Load(file, null);

        Assert.Equal((7L, "base_link", false), (parameters.Get("max_tracks"), parameters.Get("base_frame"), parameters.Get("use_sim_time")));
        var log = new Rig(parameters).Log;
        if (warning.Split(' ') is [var id, var node])
        {
            Assert.Contains(log, line => line.EndsWith($"[{id}]", StringComparison.Ordinal) && line.Contains($"'{node}'", StringComparison.Ordinal));
        }
        else
        {
            Assert.Empty(log);
        }
    }

    [Fact]
    public void A_renamed_node_says_that_it_passes_over_the_section_for_its_usual_name()
    {
        var parameters = Load("/**=use_sim_time: false|extent_tracker=max_tracks: 7", "/robot/front");
        Assert.False(parameters.IsSet("max_tracks"));
        Assert.Contains("a section for '/extent_tracker', but this node is /robot/front", Assert.Single(new Rig(parameters).Log), StringComparison.Ordinal);
    }

    [Fact]
    public void Another_nodes_group_that_is_named_like_one_of_our_parameters_is_passed_over() =>
        Assert.Contains("model.wheel_base", Assert.Single(Load("/**=model: {wheel_base: 2.7}", "/extent_tracker").Ignored), StringComparison.Ordinal);

    [Fact]
    public void What_a_parent_launch_file_sets_for_every_node_is_only_warned_of()
    {
        var parameters = RosArguments.Parse(["--ros-args", "-p", "wheel_radius:=0.383", "-p", "gears:=[[1, 2", "-p", "max_tracks:=7"]).LoadParameters();
        Assert.Equal(7L, parameters.Get("max_tracks"));
        Assert.Contains("'wheel_radius'", Assert.Single(new Rig(parameters).Log), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_name_that_is_addressed_to_our_node_is_refused() =>
        Assert.Throws<InputException>(() => RosArguments.Parse(["--ros-args", "-p", "extent_tracker:wheel_radius:=0.383"]).LoadParameters());

    private ParameterSet Load(string file, string node)
    {
        var parameters = new ParameterSet();
        File.WriteAllLines(_scratch["p.yaml"], file.Split('|').Select(section => section.Split('=')).Select(parts => $"{parts[0]}:\n  ros__parameters: {{{parts[1]}}}"));
        parameters.LoadFile(_scratch["p.yaml"], node);
        return parameters;
    }
}
