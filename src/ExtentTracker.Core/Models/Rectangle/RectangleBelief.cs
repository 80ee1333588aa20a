using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Motion.Kinematics;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>
/// One Gaussian over a body's kinematics and the distance of each side from the frame's origin: a track's joint filter, or one
/// particle. The paper's centre and half sizes are linear in those distances, so all its correlations are kept.
/// </summary>
internal sealed class RectangleBelief
{
    public const int FirstSide = Size, Dimension = FirstSide + BoundingBox.Sides;

    public GaussianState State { get; } = new(Dimension);

    /// <summary>A bit for each side that the latest scan measured directly.</summary>
    public int SeenSides { get; set; }

    /// <summary>The rectangle's centre in the body's frame.</summary>
    public Vec2 Offset => new Vec2(Reach(0) - Reach(2), Reach(1) - Reach(3)) / 2;

    /// <summary>Half its length and width.</summary>
    public Vec2 Half => new Vec2(Reach(0) + Reach(2), Reach(1) + Reach(3)) / 2;

    /// <summary>How far a side lies from the frame's origin.</summary>
    public double Reach(int side) => State[FirstSide + side];

    public double ReachVariance(int side) => State.Covariance(FirstSide + side, FirstSide + side);

    /// <summary>The rectangle in the fixed frame, a short time from now.</summary>
    public BoundingBox BoxAt(double time)
    {
        var box = new BoundingBox(new(State[X] + State[Vx] * time, State[Y] + State[Vy] * time), State[Yaw] + State[YawRate] * time, Half);
        return box with { Centre = box.Centre + Offset.OutOf(box.Axis) };
    }

    public void CopyFrom(RectangleBelief other)
    {
        SeenSides = other.SeenSides;
        State.CopyLeading(other.State, Dimension);
    }

    /// <summary>(3): the variance of a condition on the box at a time.</summary>
    public double VarianceOf(in Condition condition, double time) => State.VarianceOf(Row(condition, time, stackalloc double[Dimension]));

    /// <summary>Between two of the parameters (1), in the order x, y, yaw, half length, half width.</summary>
    public double BoxCovariance(int i, int j)
    {
        return (VarianceOf(Combined(1), 0) - VarianceOf(Combined(-1), 0)) / 4;

        Condition Combined(double sign)
        {
            Span<double> by = stackalloc double[5];
            by[i] += 1;
            by[j] += sign;
            return new(0, new(by[0], by[1]), by[2], new(by[3], by[4]));
        }
    }

    /// <summary>Takes a condition on the box at a time to be zero, to within a variance. Returns its normalised innovation squared.</summary>
    public double Impose(in Condition condition, double time, double variance)
    {
        var normalised = State.UpdateRobustly(Row(condition, time, stackalloc double[Dimension]), -condition.Value, variance);
        for (var side = 0; side < 2; side++)
        {
            var lacking = Math.Max(Box.MinSize - Reach(side) - Reach(side + 2), 0);
            State[FirstSide + (ReachVariance(side) > ReachVariance(side + 2) ? side : side + 2)] += lacking;
        }

        return normalised;
    }

    /// <summary>Cancels a side's bounding points. Those that remain hold the other three sides, so only this one gains <paramref name="variance"/>.</summary>
    public void Cancel(int side, double variance) => State.AddCovariance(FirstSide + side, FirstSide + side, variance);

    /// <summary>Writes the derivatives of a condition by the state.</summary>
    public Span<double> Row(in Condition condition, double time, Span<double> row)
    {
        var byOffset = condition.ByCentre.Into(Vec2.FromAngle(State[Yaw] + State[YawRate] * time));
        var byYaw = condition.ByYaw + Offset.Cross(byOffset);
        row.Clear();
        (row[X], row[Y]) = condition.ByCentre;
        (row[Vx], row[Vy]) = condition.ByCentre * time;
        (row[Yaw], row[YawRate]) = (byYaw, byYaw * time);
        (row[FirstSide], row[FirstSide + 1]) = (condition.ByHalf + byOffset) / 2;
        (row[FirstSide + 2], row[FirstSide + 3]) = (condition.ByHalf - byOffset) / 2;
        return row;
    }
}
