using ExtentTracker.Ros.Parameters;

namespace ExtentTracker.Cli.Tests.Promises;

/// <summary>The first promise: whatever a release offered is still there.</summary>
public class InterfaceTests
{
    [Fact]
    public void Every_released_command_takes_its_released_arguments_and_flags() => Release.AssertKept(Release.Listing("commands"), InterfaceListing.Commands());

    [Fact]
    public void Every_released_parameter_keeps_its_type_and_unit_and_a_live_one_stays_live() => Release.AssertKept(Release.Listing("parameters"), InterfaceListing.Parameters());

    [Fact]
    public void Every_released_choice_and_range_is_still_accepted() => Assert.All(Release.Listing("settings"), setting => new ParameterSet().Override(setting));

    [Fact]
    public void Every_released_topic_and_service_has_its_released_message_field_for_field() => Release.AssertKept(Release.Listing("graph"), InterfaceListing.Graph());

    [Fact]
    public void Every_released_launch_argument_is_still_declared() => Release.AssertKept(Release.Listing("launch"), InterfaceListing.LaunchArguments());

    [Fact]
    public void Every_released_public_member_keeps_its_signature() => Release.AssertKept(Release.Listing("api"), InterfaceListing.PublicApi());
}
