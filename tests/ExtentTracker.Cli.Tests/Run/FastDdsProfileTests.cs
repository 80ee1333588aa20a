using ExtentTracker.Cli.Tests.Replay;
using ExtentTracker.Tests;
using ExtentTracker.Transports.Rcl;

namespace ExtentTracker.Cli.Tests.Run;

public sealed class FastDdsProfileTests
{
    [Theory]
    [InlineData("FASTRTPS_DEFAULT_PROFILES_FILE")]
    [InlineData("FASTDDS_DEFAULT_PROFILES_FILE")]
    [InlineData("FASTDDS_BUILTIN_TRANSPORTS")]
    [InlineData("DEFAULT_FASTRTPS_PROFILES.xml")]
    public void The_users_own_settings_are_left_alone(string variableOrFile) => Assert.Null(ProfileWith(variableOrFile, isRoot: false));

    [Fact]
    public void Fast_DDS_reads_the_profile_as_it_is_meant()
    {
        using var scratch = new ScratchFolder();
        var source = Path.Combine(TestData.Checkout, "tests", "peers", "fastdds", "profile.cpp");
        using var compiler = new Launched("g++", ["-std=c++17", source, "-o", scratch["profile"], "-lfastrtps", "-lfastcdr", "-pthread"]);
        compiler.Finish().Succeeded();
        string Read(FastDdsProfile profile)
        {
            File.WriteAllText(scratch["profile.xml"], profile.Xml);
            using var reader = new Launched(scratch["profile"], [], ("FASTRTPS_DEFAULT_PROFILES_FILE", scratch["profile.xml"]));
            return reader.Finish().Succeeded().Output;
        }

        Assert.Equal("own; every 0.1; announces udp; udp 4194304; shm 16777216", Read(ProfileWith("nothing", isRoot: false)));
        Assert.Equal("own; every 0.1; announces udp; udp 4194304", Read(ProfileWith("/.dockerenv", isRoot: false)));
        Assert.Equal("own; every 0.1; announces udp; udp 4194304 on 127.0.0.1", Read(ProfileWith("ROS_LOCALHOST_ONLY", isRoot: true)));
    }

    private static FastDdsProfile ProfileWith(string variableOrFile, bool isRoot) =>
        FastDdsProfile.For(name => name == variableOrFile ? "1" : null, path => path == variableOrFile, isRoot, 4 << 20);
}
