using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>
/// Broßeit, Rapp, Appenrodt and Dickmann, Probabilistic Rectangular-Shape Estimation for Extended Object Tracking, as one
/// extended Kalman filter: the motion is in the Gaussian in place of particles.
/// </summary>
[ShapeModel("rectangle", cost: 4, points: ScanContour.Capacity)]
internal class RectangleModel(TrackerOptions options) : IShapeModel
{
    /// <summary>The rectangle that fits a real outline best changes with the viewpoint: the variance of a side, m^2 a second.</summary>
    private const double SideDrift = 0.0006;

    /// <summary>How far the best line through a side lies from that side's outermost return, m.</summary>
    private const double Relief = 0.1;

    /// <summary>A face of the extent that has moved this far belongs to another part of the body, m.</summary>
    private const double Outgrown = 0.3;

    private readonly ScanContour _contour = new();
    private HeightSpan _height;
    private Box _seeded;

    /// <summary>With the full covariance, of which an estimate shows only blocks.</summary>
    public RectangleBelief Belief { get; } = new();

    public GaussianState State => Belief.State;

    public MotionNoise Noise { get; } = MotionNoise.Of(options) with
    {
        // The density that holds a fading turn rate at its typical size.
        Turn = options.Rectangle.TurnRate * Math.Sqrt(2 / MotionModel.TurnDuration),
        Slip = options.Rectangle.SideSlip,
    };

    public Box Bounds
    {
        get
        {
            var variance = new Vec2(Belief.ReachVariance(0) + Belief.ReachVariance(2), Belief.ReachVariance(1) + Belief.ReachVariance(3));
            var shared = new Vec2(Between(0, 2), Between(1, 3)) * 2;
            return _height.Over(Belief.Offset, Belief.Half * 2) with { CentreVariance = (variance - shared) / 4, SizeVariance = variance + shared };

            double Between(int side, int opposite) => State.Covariance(RectangleBelief.FirstSide + side, RectangleBelief.FirstSide + opposite);
        }
    }

    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered)
    {
        (_seeded, _height, Belief.SeenSides) = (extent.Box, HeightSpan.Of(extent.Box), 0);
        var doubt = _seeded.CentreVariance + _seeded.SizeVariance / 4;
        for (var side = 0; side < BoundingBox.Sides; side++)
        {
            var variance = Math.Min(side % 2 == 0 ? doubt.X : doubt.Y, extent.IsBounded ? extent[side].Slack * extent[side].Slack : double.MaxValue);
            State.Reset(RectangleBelief.FirstSide + side, RememberedReach(side, remembered), variance + Relief * Relief);
        }
    }

    public bool Suits(in Box box) => box.DistanceTo(_seeded) < Outgrown;

    public void Turn(double angle)
    {
        var shift = Belief.Offset.Into(Vec2.FromAngle(angle)) - Belief.Offset;
        for (var side = 0; side < BoundingBox.Sides; side++)
        {
            State[RectangleBelief.FirstSide + side] += shift.Dot(Box.Normal(side));
        }
    }

    public void Predict(Kinematics kinematics, double seconds)
    {
        for (var side = RectangleBelief.FirstSide; side < RectangleBelief.Dimension; side++)
        {
            State.AddCovariance(side, side, SideDrift * seconds);
        }
    }

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        if (view.Coverage == Coverage.Scattered)
        {
            return false;
        }

        _contour.Read(view, kinematics.Velocity);
        if (view.Coverage == Coverage.Surrounding && _contour.Lines.IsEmpty)
        {
            return false;
        }

        _height = _height.Towards(_contour.Moments, State[Kinematics.Z], view.Coverage);
        Adjust(_contour, view);
        return true;
    }

    public double Score(in ExtentBelief extent, Vec3 point, double noise)
    {
        var score = HeightSpan.Of(extent.Box).Score(point.Z, noise);
        for (var side = 0; side < BoundingBox.Sides; side++)
        {
            var outside = point.Xy.Dot(Box.Normal(side)) - Belief.Reach(side);
            score = Math.Max(score, outside / Math.Sqrt(Belief.ReachVariance(side) + Relief * Relief + noise * noise));
        }

        return score;
    }

    /// <summary>Each side as it was fitted, but no further out than the extent, and no further in than a panel can be.</summary>
    public void BuildMesh(in ExtentBelief extent, Mesh mesh)
    {
        var box = extent.Box;
        Span<double> reach = stackalloc double[BoundingBox.Sides];
        for (var side = 0; side < reach.Length; side++)
        {
            var half = (side % 2 == 0 ? box.Size.X : box.Size.Y) / 2;
            reach[side] = half - Math.Clamp(box.Reach(side) - Belief.Reach(side), 0, Math.Min(Relief, half / 4));
        }

        mesh.AddPrism([new(reach[0], reach[1]), new(-reach[2], reach[1]), new(-reach[2], -reach[3]), new(reach[0], -reach[3])], -box.Size.Z / 2, box.Size.Z / 2);
    }

    /// <summary>Fits <see cref="Belief"/> to a view whose contour has been read.</summary>
    protected virtual void Adjust(ScanContour contour, in View view) => new Adjustment(Belief, contour, view).Run();

    /// <summary>The mean of the remembered returns that lie on a face of the box, which itself counts as one.</summary>
    private double RememberedReach(int side, ReadOnlySpan<Vector3> remembered)
    {
        var (normal, face) = (Box.Normal(side), _seeded.Reach(side));
        var (sum, count) = (face, 1);
        foreach (var point in remembered)
        {
            var reach = point.X * normal.X + point.Y * normal.Y;
            (sum, count) = Math.Abs(reach - face) < Relief ? (sum + reach, count + 1) : (sum, count);
        }

        return sum / count;
    }
}
