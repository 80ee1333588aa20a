using ExtentTracker.Core.Segmentation;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Tests.Scenes;

public class SweepPatternTests
{
    [Fact]
    public void A_lidar_with_prisms_scatters_its_times() => Assert.True(IsScattered(Lidar.NonRepeating()));

    [Theory]
    [InlineData(360)]
    [InlineData(60)]
    public void A_spinning_one_does_not_however_narrow_its_view(double degrees) =>
        Assert.False(IsScattered(Lidar.Spinning() with { FieldOfView = double.DegreesToRadians(degrees) }));

    [Fact]
    public void Nor_does_one_without_times() => Assert.False(IsScattered(Lidar.NonRepeating() with { IsInstant = true }));

    private static bool IsScattered(Lidar lidar) => SweepPattern.IsScattered(Simulator.Run(new Scene { Sensors = [lidar] }, 0.1).First().Scan);
}
