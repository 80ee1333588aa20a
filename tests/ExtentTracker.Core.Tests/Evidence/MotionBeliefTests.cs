using ExtentTracker.Core.Evidence;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Tests.Evidence;

public sealed class MotionBeliefTests
{
    private static readonly MoverPrior Clutter = new(0.05, 0, 1), Walker = new(0.8, 0, 1);

    [Fact]
    public void The_way_gone_while_the_evidence_was_still_weak_counts_once_it_is_strong()
    {
        double[] weak = [.. Enumerable.Repeat(0.25, 8)];

        Assert.False(After(MotionBelief.Standing, Clutter, weak).IsMoving);
        Assert.True(After(MotionBelief.Standing, Clutter, [.. weak, 5]).IsMoving);
        Assert.False(After(MotionBelief.Standing, Clutter, [7.4]).IsMoving);
    }

    [Fact]
    public void A_few_poor_views_do_not_stop_a_walker_but_they_stop_clutter()
    {
        double[] poor = [2, 2, 2, 2, 0, 0, 0, 0, -3, -3, -3];

        Assert.True(After(default, Clutter, poor[..8]).IsMoving);
        Assert.False(After(default, Clutter, poor).IsMoving);
        Assert.True(After(default, Walker, poor).IsMoving);
        Assert.False(After(default, Walker, [.. poor, -3]).IsMoving);
    }

    [Fact]
    public void A_speed_that_is_rare_in_the_scene_needs_more_evidence()
    {
        var indoors = Walker with { SpeedSpread = 1.3 };

        Assert.True(After(default, indoors, [1, 1]).IsMoving);
        Assert.False(After(default, indoors, [1, 1], speed: 3).IsMoving);
        Assert.True(After(default, indoors, [1, 1, 1, 1], speed: 3).IsMoving);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(-1, false)]
    public void A_measured_shift_speaks_only_for_a_velocity_the_same_way(double measured, bool moves)
    {
        var cue = new MotionCue(LogRatio: 4, Seconds: 0.5, Velocity: new(measured, 0));

        var belief = default(MotionBelief).Updated(cue, velocity: new(1, 0), Sym2.Isotropic(0.01), Walker, seconds: 0.5);

        Assert.Equal(moves, belief.IsMoving);
    }

    /// <summary>Scans at 10 Hz, while the filter is sure of the speed.</summary>
    private static MotionBelief After(MotionBelief belief, MoverPrior kind, double[] evidence, double speed = 1.2) =>
        evidence.Aggregate(belief, (before, scan) => before.Updated(new(scan), new Vec2(speed, 0), Sym2.Isotropic(0.04), kind, 0.1));
}
