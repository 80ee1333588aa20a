using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.RandomMatrix;

/// <summary>
/// An upright elliptic cylinder whose ellipse is an inverse-Wishart random matrix, in Feldmann's form: section 4.2 of
/// Wyffels and Campbell, Priority-Based Tracking of Extended Objects, whose equation numbers these are. The place on the body
/// where the returns' centroid lies is part of the filter, since a lidar sees one side.
/// </summary>
[ShapeModel("random_matrix", cost: 0.8, points: 48)]
internal sealed class RandomMatrixModel(TrackerOptions options) : IShapeModel
{
    private const int MeshSides = 16, Centroid = Kinematics.Size;

    // Feldmann's factor, which (30) lacks: the returns' covariance as a share of the extent. They lie on the ellipse for a
    // whole planar contour, and are otherwise spread evenly across its width.
    private const double ContourSpread = 1.0 / 2, SideSpread = 1.0 / 3;

    // A size handed over counts as this many returns.
    private const double StartWeight = 10;

    // Real outlines stray from an ellipse by about this share of its radius; a box's corner, by 0.4.
    private const double Misfit = 0.15;

    // The centroid of the side in view wanders over the body: the share of the extent that its variance gains in a second.
    private const double Wander = 0.05;

    // The most that the ellipse leans in its box, as a correlation.
    private const double MostLean = 0.9;

    private static readonly Vec2[] Circle = [.. Enumerable.Range(0, MeshSides).Select(i => Vec2.FromAngle(Math.Tau * i / MeshSides))];

    // The mean extent in the body's frame, whose eigenvalues are the squared semi-axes, and its weight: psi and alpha in (34).
    private Sym2 _extent;
    private Vec2 _centre;
    private double _weight, _unseen;
    private HeightSpan _height;
    private Box _seeded;

    // The standard deviations of the latest lidar view along the frame's axes.
    private Vec2? _breadth;

    public GaussianState State { get; } = new(Centroid + 2);

    public MotionNoise Noise { get; } = MotionNoise.Of(options);

    public Box Bounds => _height.Over(_centre, new Vec2(Math.Sqrt(_extent.Xx), Math.Sqrt(_extent.Yy)) * 2) with
    {
        SizeVariance = new Vec2(_extent.Xx, _extent.Yy) * (2 / _weight + 4 * Misfit * Misfit),
        CentreVariance = new Vec2(_extent.Xx, _extent.Yy) * (1 / _weight),
    };

    private Vec2 Offset => new(State[Centroid], State[Centroid + 1]);

    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered)
    {
        var (centre, half) = (extent.Box.Centre.Xy, extent.Box.Size.Xy / 2);
        (_seeded, _height, _weight, _unseen) = (extent.Box, HeightSpan.Of(extent.Box), StartWeight, 0);
        (_extent, _centre, _breadth) = (new(half.X * half.X, 0, half.Y * half.Y), centre, null);
        State.SetPlanar(Centroid, centre, _extent);

        // The box says how far it reaches, and the memory how it leans.
        var scatter = _extent;
        foreach (var point in remembered)
        {
            scatter += Sym2.Outer(point.Widen().Xy - centre);
        }

        _extent = _extent with { Xy = Lean(scatter) * half.X * half.Y };
        _weight += remembered.Length;
    }

    /// <summary>A box that has moved a face by half its width has another centroid.</summary>
    public bool Suits(in Box box) => box.DistanceTo(_seeded) < box.Size.Y / 2;

    public void Turn(double angle)
    {
        var turn = Vec2.FromAngle(angle);
        (State[Centroid], State[Centroid + 1]) = Offset.Into(turn);
        (_extent, _centre) = (_extent.Into(turn), _centre.Into(turn));
    }

    /// <summary>(27). In the body's frame the ellipse does not turn.</summary>
    public void Predict(Kinematics kinematics, double seconds)
    {
        _weight = 2 + (_weight - 2) * Math.Exp(-seconds / options.RandomMatrix.TimeConstant);
        _unseen += seconds;
    }

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        if (view.Coverage == Coverage.Scattered)
        {
            return false;
        }

        var (frame, points) = (kinematics.Frame, PointMoments.Of(view.Points, kinematics.Velocity));
        var isOneSided = view.Coverage == Coverage.Facing;
        var origin = _extent * (!isOneSided && points.IsPlanar(view.Noise) ? ContourSpread : SideSpread) + Sym2.Isotropic(view.Noise * view.Noise);
        if (isOneSided)
        {
            LoosenCentroid(points.Spread.Into(frame.Axis));
        }

        // (31). Which parts of one side return changes from scan to scan, however many returns there are.
        var centroid = frame.Local(points.Centroid, points.Time);
        var noise = origin * (1.0 / points.Count + (isOneSided ? Misfit * Misfit : 0));
        var surprise = Rescale(Sym2.Outer(centroid - Offset), kinematics.PositionCovariance.Into(frame.Axis) + State.PlanarCovariance(Centroid) + noise);
        MeasureCentroid(frame, centroid, points.Time, noise);

        // An ellipse is symmetric about its centre, so where that is known the side in view, mirrored, stands for the whole.
        var scatter = points.Spread.Into(frame.Axis) + (extent.IsBounded ? Sym2.Outer(centroid - extent.Box.Centre.Xy) : default);
        Learn(surprise + Rescale(scatter, origin) * points.Count, points.Count);
        _centre += (Offset - _centre) * (points.Count / _weight);
        (_height, _unseen) = (_height.Towards(points, frame.Z, view.Coverage), 0);
        return true;
    }

    public double Score(in ExtentBelief extent, Vec3 point, double noise)
    {
        var (box, offset) = (extent.Box, (point - extent.Box.Centre).Xy);
        var radius = 1 / Math.Sqrt(Outline(box).Inverse.Along(offset.Unit));
        var doubt = box.CentreVariance + box.SizeVariance / 4;
        var variance = new Sym2(doubt.X, 0, doubt.Y).Along(offset.Unit) + Misfit * Misfit * radius * radius + noise * noise;
        return Math.Max((offset.Length - radius) / Math.Sqrt(variance), HeightSpan.Of(box).Score(point.Z, noise));
    }

    public void BuildMesh(in ExtentBelief extent, Mesh mesh)
    {
        var (first, second) = Cholesky(Outline(extent.Box));
        Span<Vec2> outline = stackalloc Vec2[MeshSides];
        for (var i = 0; i < MeshSides; i++)
        {
            outline[i] = first * Circle[i].X + second * Circle[i].Y;
        }

        mesh.AddPrism(outline, -extent.Box.Size.Z / 2, extent.Box.Size.Z / 2);
    }

    private static double Lean(Sym2 m) => Math.Clamp(m.Xy / Math.Sqrt(m.Xx * m.Yy), -MostLean, MostLean);

    // The columns of the lower triangular root.
    private static (Vec2 First, Vec2 Second) Cholesky(Sym2 m) =>
        (new Vec2(m.Xx, m.Xy) / Math.Sqrt(m.Xx), new Vec2(0, Math.Sqrt(Math.Max(m.Determinant / m.Xx, 1e-12))));

    // A m A', for the matrix A with these columns.
    private static Sym2 Transform(Sym2 m, Vec2 first, Vec2 second)
    {
        var (top, bottom) = (new Vec2(first.X, second.X), new Vec2(first.Y, second.Y));
        return new(m.Along(top), top.Dot(m * bottom), m.Along(bottom));
    }

    // When one end of an even row of returns is hidden or revealed, their mean moves root 3 times as far as their deviation changes.
    private void LoosenCentroid(Sym2 spread)
    {
        var breadth = new Vec2(Math.Sqrt(Math.Max(spread.Xx, 0)), Math.Sqrt(Math.Max(spread.Yy, 0)));
        var (x, y) = breadth - (_breadth ?? breadth);
        State.SetPlanar(Centroid, Offset, State.PlanarCovariance(Centroid) + _extent * (Wander * _unseen) + new Sym2(x * x, 0, y * y) * 3);
        _breadth = breadth;
    }

    private void MeasureCentroid(in BodyFrame frame, Vec2 centroid, double time, Sym2 noise)
    {
        var (innovation, (axis, major, minor)) = (centroid - Offset, noise.Eigen());
        var update = new JointUpdate(State, stackalloc double[State.Size]);
        Span<double> row = stackalloc double[State.Size];
        foreach (var (direction, variance) in (ReadOnlySpan<(Vec2, double)>)[(axis, major), (axis.Left, minor)])
        {
            // A centroid says nothing of which way the body points.
            frame.FillRow(default, time, direction, row);
            (row[Centroid], row[Centroid + 1]) = direction;
            update.AddRobustly(row, innovation.Dot(direction), variance);
        }
    }

    // (34), with a floor that keeps a line of returns from flattening the ellipse.
    private void Learn(Sym2 scatter, int count)
    {
        const double Floor = Box.MinSize * Box.MinSize / 4;
        _extent = (_extent * _weight + scatter + Sym2.Isotropic(Floor * count)) * (1 / (_weight + count));
        _weight += count;
    }

    // (35), (36): whitens a scatter by the covariance expected of it, then colours it with the extent.
    private Sym2 Rescale(Sym2 scatter, Sym2 expected)
    {
        var (first, second) = Cholesky(expected);
        var white = Transform(scatter, new(1 / first.X, -first.Y / (first.X * second.Y)), new(0, 1 / second.Y));
        (first, second) = Cholesky(_extent);
        return Transform(white, first, second);
    }

    // The learned ellipse in the box's frame, stretched to touch its four sides.
    private Sym2 Outline(in Box box)
    {
        var (a, b, _) = box.Size / 2;
        return new(a * a, Lean(_extent) * a * b, b * b);
    }
}
