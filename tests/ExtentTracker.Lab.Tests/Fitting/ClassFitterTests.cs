using ExtentTracker.Core;
using ExtentTracker.Core.Classification;
using ExtentTracker.Lab.Fitting;

namespace ExtentTracker.Lab.Tests.Fitting;

public class ClassFitterTests
{
    private const int Car = 1;

    [Theory]
    [InlineData(0, 0.6)]
    [InlineData(0.2, 0.75)]
    public void Of_things_that_look_alike_more_are_cars_than_have_labels_if_labels_are_left_out(double overlooked, double cars)
    {
        Option[] options = [new(Car, LogWeight: 0, FeatureValues.Unmeasured)];
        Example[] examples =
        [
            new(SensorKind.Lidar, options, Car, MayBeUnknown: false, Weight: 6000),
            new(SensorKind.Lidar, options, 0, MayBeUnknown: false, Weight: 4000) { Overlooked = overlooked },
        ];
        var fitter = new ClassFitter(new TrackerOptions().LinearSpline.GetDictionary(), new() { RoadUser = 1 });

        var model = fitter.Fit([], examples, CancellationToken.None);

        Assert.Equal(cars, 1 / (1 + Math.Exp(-model.Tables[(int)SensorKind.Lidar].Bias[0])), 0.01);
    }
}
