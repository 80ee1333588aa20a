using ExtentTracker.Core.Classification;

namespace ExtentTracker.Core.Tests.Classification;

public class SizeMatchTests
{
    [Fact]
    public void A_mover_whose_wheels_gave_no_returns_fits_a_bicycle_far_better_than_a_car()
    {
        var dictionary = new TrackerOptions().LinearSpline.GetDictionary();
        var classes = dictionary.Classes.ToList();
        var sizes = new SizeMatch(dictionary.Shapes, classes);
        var fromHubToHub = new Dimensions(Length: new(1.1, 1.3), Width: new(0.5, 6), Height: new(1.6, 1.9));

        sizes.Weigh(new(fromHubToHub, TopSpeed: 1, Travel.Moves, Lengthwise: 6, MostReturns: 20, HadPrior: false));

        Assert.InRange(sizes.Fits[classes.IndexOf("bicycle")].Odds / sizes.Fits[classes.IndexOf("car")].Odds, 10, double.MaxValue);
    }
}
