using System.Text;
using ExtentTracker.Core;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Tests;

namespace ExtentTracker.Ros.Tests.Parameters;

public sealed class ParameterTests : IDisposable
{
    private const string Head = "/**:\n  ros__parameters:\n";
    private const string Clean = Head + "    model: gp3d\n    max_tracks: 100\n    use_sim_time: true\n    lidar_topics: [/a, /b]\n    ego:\n      front: 1.0\n";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Each_parameter_has_a_name_of_its_own_and_a_default_that_it_accepts()
    {
        Assert.Distinct(ParameterTable.All.Select(parameter => parameter.Name));
        Assert.All(ParameterTable.All, parameter =>
        {
            Assert.Matches(@"^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)?$", parameter.Name);
            Assert.DoesNotContain(ParameterTable.All, other => other.Name.StartsWith(parameter.Name + ".", StringComparison.Ordinal));
            Assert.Equal(parameter.Default, parameter.In(parameter.With(new(), parameter.Default)));
        });
    }

    [Fact]
    public void A_file_reaches_the_options_of_the_node_and_of_the_tracker()
    {
        var options = Load(Clean).Options;
        Assert.Equal(("gp3d", 100, 1.0, true), (options.Tracker.Model, options.Tracker.MaxTracks, options.Tracker.Ego.Front, options.UseSimTime));
        Assert.Equal(["/a", "/b"], options.LidarTopics);
    }

    [Fact]
    public void A_file_means_the_same_however_it_was_saved_or_typed()
    {
        byte[][] variants =
        [
            [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(Clean)],
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Clean.ReplaceLineEndings("\r\n"))],
            Encoding.BigEndianUnicode.GetBytes(Clean),
            Encoding.UTF8.GetBytes(Head + "    Model: GP3D\n    max_tracks: '100.0'\n    use_sim_time: Yes\n    lidar_topics:\n    - /a\n    - \"/b\"\n    ego.front: \"1\"\n"),
            Encoding.UTF8.GetBytes("{model: gp3d, max_tracks: 1e2, use_sim_time: True, lidar_topics: '/a, /b', ego: {front: 1}, segmentation: }"),
        ];
        Assert.All(variants, bytes => Assert.Equal(Values(Load(Clean)), Values(Load(bytes))));
    }

    [Theory]
    [InlineData("/**", true)]
    [InlineData("/robot/*/tracker", true)]
    [InlineData("/**/tracker", true)]
    [InlineData("robot/front/tracker", true)]
    [InlineData("/robot/**", true)]
    [InlineData("/*", false)]
    [InlineData("/*/tracker", false)]
    [InlineData("tracker", false)]
    public void A_section_applies_if_its_pattern_matches_the_node(string pattern, bool applies) =>
        Assert.Equal(applies, Load($"{pattern}:\n  ros__parameters:\n    max_tracks: 7\n", "/robot/front/tracker").IsSet("max_tracks"));

    [Fact]
    public void Later_sections_win_and_other_nodes_are_left_alone()
    {
        const string File = Head + "    max_tracks: 1\n    base_frame: a\nrobot:\n  extent_tracker:\n    ros__parameters:\n      max_tracks: 2\nplanner:\n  ros__parameters:\n    max_tracks: 3\n    horizon: 4\n";
        Assert.All(new[] { Load(File, "/robot/extent_tracker"), Load(File) }, parameters => Assert.Equal((2L, "a"), (parameters.Get("max_tracks"), parameters.Get("base_frame"))));
    }

    [Fact]
    public void Replay_takes_the_file_of_a_renamed_node() => Assert.Equal(7L, Load("/perception/objects:\n  ros__parameters:\n    max_tracks: 7\n").Get("max_tracks"));

    [Theory]
    [InlineData("    fixed_fram: map", "line 3: There is no parameter 'fixed_fram'. Did you mean 'fixed_frame'?")]
    [InlineData("    ego:\n      widht: 2", "line 4: There is no parameter 'ego.widht'. Did you mean 'ego.width'?")]
    [InlineData("    tf_timeout: 1", "Did you mean 'input.tf_timeout'?")]
    [InlineData("    ego.width: 1,5", "line 3: ego.width must be a number such as 1.5")]
    [InlineData("    ego.width: .nan", "line 3: ego.width must be a number")]
    [InlineData("    ego.width: -1", "ego.width must be in the range 0 to 20 m, but is '-1'")]
    [InlineData("    max_tracks: 2.5", "max_tracks must be a whole number")]
    [InlineData("    model: box", "model must be one of auto, ")]
    [InlineData("    model: [auto]", "model takes one value")]
    [InlineData("    fixed_frame:", "line 3: fixed_frame needs a value")]
    [InlineData("    fixed_frame: ''", "fixed_frame must be a name")]
    [InlineData("    use_sim_time: maybe", "must be true or false")]
    [InlineData("  max_tracks: 5", "line 3: 'max_tracks' is outside ros__parameters")]
    [InlineData("    model: auto\n  ego:\n    width: 1", "line 4: 'ego' is outside ros__parameters")]
    [InlineData("    dictionary: nowhere.yaml", "line 3: Cannot read the shape dictionary 'nowhere.yaml'")]
    [InlineData("    lidar_topics: [a", "not valid YAML")]
    public void A_bad_line_is_refused_with_its_place_and_reason(string line, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(Head + line)).Message, StringComparison.Ordinal);

    [Fact]
    public void Files_that_are_none_are_refused_at_once()
    {
        Assert.Contains("Did you mean 'ros__parameters'", Assert.Throws<InputException>(() => Load("/**:\n  ros_parameters:\n    model: auto")).Message, StringComparison.Ordinal);
        Assert.Contains("nested deeper", Assert.Throws<InputException>(() => Load(Head + "    a: " + new string('[', 500) + new string(']', 500))).Message, StringComparison.Ordinal);
        Assert.Contains("larger than the limit", Assert.Throws<InputException>(() => Load(new byte[5 << 20])).Message, StringComparison.Ordinal);
        Assert.Contains("it is a folder", Assert.Throws<InputException>(() => new ParameterSet().LoadFile(_folder.FullName)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_running_node_only_warns_of_unknown_keys_that_are_addressed_to_every_node()
    {
        var rig = new Rig(Load(Head + "    wheel_base: 2.7\n    modle: gp3d\n", "/extent_tracker"));
        Assert.Contains("line 4: There is no parameter 'modle'. Did you mean 'model'?", Assert.Single(rig.Log), StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Load("extent_tracker:\n  ros__parameters:\n    modle: gp3d\n", "/extent_tracker"));
    }

    [Theory]
    [InlineData("lidar_topics:=[/a, '/b']", "/a|/b")]
    [InlineData("lidar_topics:=/a", "/a")]
    [InlineData("lidar_topics:=[]", "")]
    [InlineData("lidar_topics:=['']", "")]
    [InlineData("radar.doppler_compensated:=[yes, Auto]", "true|auto")]
    public void An_override_gives_a_list_in_any_usual_way(string assignment, string expected) =>
        Assert.Equal(expected, string.Join('|', (string[])Rig.Parameters(assignment).Get(assignment.Split(':')[0])));

    [Fact]
    public void The_user_outranks_replays_suggestions_which_outrank_the_preset_in_any_order()
    {
        var parameters = Rig.Parameters("ego.front:=9");
        parameters.Suggest("ego.front", 8.0);
        parameters.Suggest("ego.rear", 7.0);
        parameters.Suggest("preset", "Indoor");
        Assert.Equal(new EgoOptions { Front = 9, Rear = 7, Width = 0.45 }, parameters.Options.Tracker.Ego);
        parameters.Set("preset", "car");
        Assert.Equal(new EgoOptions { Front = 9, Rear = 7 }, parameters.Options.Tracker.Ego);
        Assert.Equal((true, false), (parameters.IsSet("ego.front"), parameters.IsSet("ego.rear")));
    }

    [Fact]
    public void Every_preset_is_the_file_of_its_name_and_car_is_the_defaults()
    {
        Assert.Superset(new HashSet<string> { "car", "indoor", "roadside" }, Presets.Names.ToHashSet());
        Assert.All(Presets.Names, name =>
        {
            var fromFile = Load(File.ReadAllBytes(Path.Combine(TestData.Checkout, "config", name + ".yaml")));
            Assert.Equal(Values(Rig.Parameters($"preset:={name}"))[1..], Values(fromFile)[1..]);
            Assert.NotEmpty(new Rig(fromFile).Pipeline.Subscriptions);
        });
        Assert.Equal(Values(new()), Values(Rig.Parameters("preset:=car")));
        Assert.Equal(Values(new()), Values(Load(File.ReadAllBytes(Path.Combine(TestData.Checkout, "config", "default.yaml")))));
    }

    [Fact]
    public void Live_changes_are_all_or_nothing_and_say_why_not()
    {
        var parameters = new ParameterSet();
        Assert.Contains("read only at start-up", parameters.TryChange([new("model", "gp3d"), new("fixed_frame", "map")]), StringComparison.Ordinal);
        Assert.Contains("0 to 5 s", parameters.TryChange([new("model", "gp3d"), new("input.tf_timeout", 6L)]), StringComparison.Ordinal);
        Assert.Equal("auto", parameters.Get("model"));
        Assert.Null(parameters.TryChange([new("model", "GP3D"), new("input.tf_timeout", 1L), new("lidar_topics", new[] { "lidar/points" })]));
        Assert.Equal(("gp3d", 1.0), (parameters.Options.Tracker.Model, parameters.Options.Input.TfTimeout));
    }

    [Fact]
    public void A_dictionary_beside_the_parameter_file_adds_its_classes()
    {
        var shapes = File.ReadAllText(Path.Combine(TestData.Checkout, "config", "dictionaries", "road_users.yaml"));
        File.WriteAllText(Path.Combine(_folder.FullName, "depot.yaml"), shapes.Replace("class: bus", "class: tram", StringComparison.Ordinal));
        var rig = new Rig(Load(Head + "    dictionary: depot.yaml\n    preset: car\n")).Play(Drive.Street.Messages(seconds: 0.1));
        Assert.Contains("tram", rig.Objects[0].ClassNames.Span.ToArray());
    }

    [Theory]
    [InlineData("lidar.range_noise has 2 values", "lidar.range_noise:=[0.1, 0.2]")]
    [InlineData("listed twice", "radar_topics:=/lidar/points")]
    [InlineData("no sensor topic", "lidar_topics:=[]", "radar_topics:=[]")]
    [InlineData("must be 1 or -1", "radar.doppler_sign:=0")]
    [InlineData("no radar topic", "ego_motion:=radar", "radar_topics:=[]")]
    [InlineData("no lidar return is an obstacle", "segmentation.max_height:=0.2")]
    [InlineData("has no ':='", "model=gp3d")]
    public void Parameters_that_do_not_fit_together_are_refused_at_start_up(string message, params string[] assignments) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => new Rig(assignments)).Message, StringComparison.Ordinal);

    private static object[] Values(ParameterSet parameters) => [.. ParameterTable.All.Select(parameter => parameters.Get(parameter.Name))];

    private ParameterSet Load(string text, string node = null) => Load(Encoding.UTF8.GetBytes(text), node);

    private ParameterSet Load(byte[] bytes, string node = null)
    {
        var (path, parameters) = (Path.Combine(_folder.FullName, "params.yaml"), new ParameterSet());
        File.WriteAllBytes(path, bytes);
        parameters.LoadFile(path, node);
        return parameters;
    }
}
