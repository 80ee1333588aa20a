using ExtentTracker.Core;
using ExtentTracker.Lab.Experiments.Priority;
using ExtentTracker.Lab.Simulation;
using Xunit.Abstractions;

namespace ExtentTracker.Lab.Tests.Scenes;

public sealed class PrioritySwitchingTests(ITestOutputHelper output)
{
    [Fact]
    public void Among_200_objects_switching_costs_a_fifth_and_is_as_accurate_on_those_at_risk()
    {
        var square = new BusySquare();
        var scans = Simulator.Run(square.Scene, BusySquare.Seconds).ToList();
        var (switching, personal) = (Measure(BusySquare.Switching, square, scans), Measure(BusySquare.AllPersonal, square, scans));
        output.WriteLine($"switching: {switching}; all Personal: {personal}");

        Assert.InRange(personal.Cost / switching.Cost, 5, double.MaxValue);
        Assert.InRange(switching.CentreRmse, 0, personal.CentreRmse + 0.02);
        Assert.InRange(switching.VelocityRmse, 0, personal.VelocityRmse + 0.05);
    }

    // Over the last second, when all three threats are within the collision horizon.
    private static Outcome Measure(TrackerOptions options, BusySquare square, List<SimulatedScan> scans)
    {
        var tracker = new Tracker(options);
        List<double> costs = [], centre = [], velocity = [];
        foreach (var scan in scans)
        {
            tracker.Update(scan.Scan);
            foreach (var truth in square.AtRisk.Select(scan.TruthOf).Where(_ => scan.Scan.Time >= BusySquare.Seconds - 1))
            {
                var found = tracker.Objects.MinBy(o => (o.Pose.Position - truth.Pose.Position).Length);
                Assert.Equal(TrackMode.Personal, found.Mode);
                costs.Add(tracker.ModelledCost);
                centre.Add((found.Pose.Position - truth.Pose.Position).Xy.LengthSquared);
                velocity.Add((found.Velocity - truth.Velocity).Xy.LengthSquared);
            }
        }

        return new(tracker.Objects.Count, costs.Average(), Math.Sqrt(centre.Average()), Math.Sqrt(velocity.Average()));
    }

    private sealed record Outcome(int Objects, double Cost, double CentreRmse, double VelocityRmse);
}
