using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Models.RandomMatrix;

/// <summary>
/// An upright elliptic cylinder whose ellipse is an inverse-Wishart random matrix, in Feldmann's form: section 4.2 of
/// Wyffels and Campbell, Priority-Based Tracking of Extended Objects, whose equation numbers these are.
/// </summary>
[ShapeModel("random_matrix", cost: 0.8, points: 48)]
internal sealed class RandomMatrixModel(TrackerOptions options) : IShapeModel
{
    private const int MeshSides = 16;

    // A size handed over counts as this many returns.
    private const double StartWeight = 10;

    // Real outlines stray from an ellipse by about this share of its radius; a box's corner, by 0.4.
    private const double Misfit = 0.15;

    private static readonly Vec2[] Circle = [.. Enumerable.Range(0, MeshSides).Select(i => Vec2.FromAngle(Math.Tau * i / MeshSides))];

    private readonly FreeBody _body = new(options.AccelerationNoise);

    // The mean extent, whose eigenvalues are the squared semi-axes, and its weight: psi and alpha in (34).
    private Sym2 _extent;
    private double _weight;

    public Estimate Estimate => _body.Estimate;

    public void Start(in Estimate from, in Observation latest)
    {
        _body.Start(from);
        _extent = Sym2.FromAxis(_body.Axis, from.Size.X * from.Size.X / 4, from.Size.Y * from.Size.Y / 4);
        _weight = StartWeight;
        _body.MoveToCentroid(latest);
    }

    public void Predict(double seconds)
    {
        // (27), in a fixed frame: the ellipse turns with the object, not with the ego.
        var before = _body.State[FreeBody.Yaw];
        _body.Predict(seconds);
        var turn = Vec2.FromAngle(_body.State[FreeBody.Yaw] - before);
        _extent = Transform(_extent, turn, turn.Left);
        _weight = 2 + (_weight - 2) * Math.Exp(-Math.Abs(seconds) / options.RandomMatrix.TimeConstant);
    }

    public double Update(in Observation observation)
    {
        if (observation.Points.IsEmpty)
        {
            return observation.Box is { } alone ? _body.Follow(alone) : 0;
        }

        var points = PointMoments.Of(observation.Points, _body.Velocity);
        var origin = _extent * SpreadFactor(points, observation) + Sym2.Isotropic(observation.Noise * observation.Noise);
        return observation.Box is { } box ? UpdateInBox(points, origin, box) : UpdateBare(points, origin, observation.Coverage);
    }

    public void Update(in RangeRate rangeRate) => _body.Update(rangeRate);

    public double Score(Vec3 point, double noise)
    {
        var offset = point.Xy - _body.Position;
        var radius = 1 / Math.Sqrt(Outline().Inverse.Along(offset.Unit.Into(_body.Axis)));
        var variance = _body.PositionCovariance.Along(offset.Unit) + Misfit * Misfit * radius * radius + noise * noise;
        return Math.Max((offset.Length - radius) / Math.Sqrt(variance), _body.VerticalScore(point.Z, noise));
    }

    public void BuildMesh(Mesh mesh)
    {
        var (first, second) = Cholesky(Outline());
        Span<Vec2> outline = stackalloc Vec2[MeshSides];
        for (var i = 0; i < MeshSides; i++)
        {
            outline[i] = first * Circle[i].X + second * Circle[i].Y;
        }

        mesh.AddPrism(outline, -_body.Size.Z / 2, _body.Size.Z / 2);
    }

    // Feldmann's factor, which (30) lacks: the returns' covariance as a share of the extent. They fill the ellipse
    // for radar, lie on it for a whole planar contour, and are otherwise spread evenly across its width.
    private static double SpreadFactor(in PointMoments points, in Observation observation) => observation.Coverage switch
    {
        Coverage.Scattered => 1.0 / 4,
        Coverage.Surrounding when points.IsPlanar(observation.Noise) => 1.0 / 2,
        _ => 1.0 / 3,
    };

    // The columns of the lower triangular root.
    private static (Vec2 First, Vec2 Second) Cholesky(Sym2 m) =>
        (new Vec2(m.Xx, m.Xy) / Math.Sqrt(m.Xx), new Vec2(0, Math.Sqrt(Math.Max(m.Determinant / m.Xx, 1e-12))));

    // A m A', for the matrix A with these columns.
    private static Sym2 Transform(Sym2 m, Vec2 first, Vec2 second)
    {
        var (top, bottom) = (new Vec2(first.X, second.X), new Vec2(first.Y, second.Y));
        return new(m.Along(top), top.Dot(m * bottom), m.Along(bottom));
    }

    private double UpdateBare(in PointMoments points, Sym2 origin, Coverage coverage)
    {
        // (31). The centroid of one side wanders with the viewpoint, however many returns it averages.
        var centroidNoise = origin * (1.0 / points.Count + (coverage == Coverage.Facing ? Misfit * Misfit : 0));
        var surprise = Rescale(Sym2.Outer(_body.Innovation(points.Centroid, points.Time)), _body.PositionCovariance + centroidNoise);
        var innovation = _body.UpdatePosition(points.Centroid, centroidNoise, points.Time);
        Learn(surprise + Rescale(points.Spread, origin) * points.Count, points.Count);
        _body.FollowHeight(points, coverage);

        // The box is the ellipse's own. An axis is known as far as the ellipse is not a circle.
        var (axis, major, minor) = _extent.Eigen();
        var yaw = _body.State[FreeBody.Yaw];
        var yawVariance = Math.Min(major * minor / ((major - minor) * (major - minor) * _weight + 1e-12) + 1e-4, 1);
        _body.State.Reset(FreeBody.Yaw, yaw + Angles.Wrap(axis.Angle - yaw, Math.PI), yawVariance);
        _body.Size = new(2 * Math.Sqrt(major), 2 * Math.Sqrt(minor), _body.Size.Z);
        _body.SizeVariance = new Vec2(major, minor) * (2 / _weight + 4 * Misfit * Misfit);
        return innovation;
    }

    private double UpdateInBox(in PointMoments points, Sym2 origin, in BoxFix box)
    {
        // An ellipse is symmetric about its centre, so the side in view, mirrored, stands for the whole.
        var scatter = points.Spread + Sym2.Outer(points.CentroidNow(_body.Velocity) - box.Centre.Xy);
        Learn(Rescale(scatter, origin) * points.Count, points.Count);
        return _body.Follow(box);
    }

    // (34), with a floor that keeps a line of returns from flattening the ellipse.
    private void Learn(Sym2 scatter, int count)
    {
        const double Floor = FreeBody.MinSize * FreeBody.MinSize / 4;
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
    private Sym2 Outline()
    {
        var axis = _body.Axis;
        var lean = axis.Dot(_extent * axis.Left) / Math.Sqrt(_extent.Along(axis) * _extent.Along(axis.Left));
        var (a, b, _) = _body.Size / 2;
        return new(a * a, Math.Clamp(lean, -0.7, 0.7) * a * b, b * b);
    }
}
