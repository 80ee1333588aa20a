using System.Numerics;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;
using static ExtentTracker.Core.Motion.Kinematics;

namespace ExtentTracker.Core.Models.PointCloud;

/// <summary>
/// The shape is the latest scan itself, and motion is read from how its extremities move: section 4.3 of Wyffels and
/// Campbell, Priority-Based Tracking of Extended Objects. That measures a step and not a place, so the state also
/// keeps the pose at which the scan was taken.
/// </summary>
[ShapeModel("point_cloud", cost: 6, points: Capacity)]
internal sealed class PointCloudModel(TrackerOptions options) : IShapeModel
{
    private const int Capacity = 128, FewestPoints = 3;

    // The pose at the time of the stored cloud.
    private const int CloudX = Size, CloudY = Size + 1, CloudYaw = Size + 2;

    // An extremity beyond this normalised innovation squared is a part that has come into view or been hidden.
    private const double Gate = 6;

    // How far a real surface strays from the outline between returns, m.
    private const double Roughness = 0.1;

    private readonly CloudOutline _outline = new();

    // The stored cloud in the body's frame, and where that frame was believed to be when it was stored.
    private readonly Vec2[] _cloud = new Vec2[Capacity];
    private int _count;
    private Vec2 _origin;
    private double _yaw;
    private HeightSpan _height;
    private Box? _tracedIn;

    // A cloud from the memory gives the shape, but has no one pose to measure a step from.
    private bool _isScan, _isPlanar;

    public GaussianState State { get; } = new(CloudYaw + 1);

    public MotionNoise Noise { get; } = MotionNoise.Of(options);

    public Box Bounds { get; private set; }

    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered)
    {
        (Bounds, _height, _tracedIn, _isScan, _isPlanar) = (extent.Box, HeightSpan.Of(extent.Box), null, false, false);
        _count = Math.Min(remembered.Length, Capacity);
        for (var i = 0; i < _count; i++)
        {
            _cloud[i] = remembered[i * remembered.Length / _count].Widen().Xy;
        }
    }

    public bool Suits(in Box box) => true;

    public void Turn(double angle)
    {
        var turn = Vec2.FromAngle(angle);
        foreach (ref var point in _cloud.AsSpan(0, _count))
        {
            point = point.Into(turn);
        }

        State[CloudYaw] += angle;
        (_yaw, _tracedIn) = (_yaw + angle, null);
    }

    public void Predict(Kinematics kinematics, double seconds)
    {
    }

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        if (view.Coverage == Coverage.Scattered || view.Points.Length < FewestPoints)
        {
            return false;
        }

        var points = PointMoments.Of(view.Points, kinematics.Velocity);
        var cloud = Deskew(view.Points, points, kinematics.Velocity, stackalloc Vec2[Capacity]);
        if (_isScan)
        {
            MeasureStep(cloud, points, view);
        }

        Store(cloud, points, view);
        return true;
    }

    public double Score(in ExtentBelief extent, Vec3 point, double noise)
    {
        var (box, offset) = (extent.Box, (point - extent.Box.Centre).Xy);
        var outside = offset.Length - OutlineIn(box).RadiusTowards(offset, box.Size);
        var doubt = box.CentreVariance + box.SizeVariance / 4;
        var variance = new Sym2(doubt.X, 0, doubt.Y).Along(offset.Unit) + Roughness * Roughness + noise * noise;
        return Math.Max(outside / Math.Sqrt(variance), HeightSpan.Of(box).Score(point.Z, noise));
    }

    public void BuildMesh(in ExtentBelief extent, Mesh mesh) => OutlineIn(extent.Box).AddTo(mesh, extent.Box.Size);

    // The mean distance between returns across the line of sight, within which an extremity is unknown.
    private static double Spacing(in PointMoments points, in View view)
    {
        var across = Math.Max(points.Spread.Along((points.Centroid - view.Sensor.Xy).Unit.Left), 0);
        var inOnePlane = points.IsPlanar(view.Noise) && view.Coverage == Coverage.Facing;
        return EvenSpread.Length(across) / Math.Min(points.Count, Capacity) * (inOnePlane ? 1 : 4);
    }

    // The returns as they lay at their mean time, about their centroid.
    private static Span<Vec2> Deskew(ReadOnlySpan<SurfacePoint> returns, in PointMoments points, Vec2 velocity, Span<Vec2> buffer)
    {
        var cloud = buffer[..Math.Min(returns.Length, Capacity)];
        for (var i = 0; i < cloud.Length; i++)
        {
            var point = returns[(int)((long)i * (returns.Length - 1) / (cloud.Length - 1))];
            cloud[i] = point.Position.Xy - points.Centroid - velocity * (point.Time - points.Time);
        }

        return cloud;
    }

    private CloudOutline OutlineIn(in Box box)
    {
        if (_tracedIn != box)
        {
            _outline.Trace(_cloud.AsSpan(0, _count), box, _isPlanar);
            _tracedIn = box;
        }

        return _outline;
    }

    // (45) to (48).
    private void MeasureStep(ReadOnlySpan<Vec2> cloud, in PointMoments points, in View view)
    {
        var (state, time) = (State, points.Time);
        Span<double> covariance = stackalloc double[9];
        Span<Vec3> slopes = stackalloc Vec3[3];
        for (var i = 0; i < 9; i++)
        {
            covariance[i] = StepCovariance(i / 3, i % 3, time);
        }

        var (extremities, prior) = (new Extremities(view.Sensor.Xy, points.Centroid), Step(time));
        var (expected, unexplained) = extremities.Transform(_cloud.AsSpan(0, _count), _origin, prior + new Vec3(0, 0, _yaw), covariance, slopes);
        var residual = extremities.Of(cloud, points.Centroid) - expected;

        // Both clouds are noisy and sampled. An extremity rests on one return, as a seen end does, and rings climb over a rough surface.
        var (spacing, misfit) = (Spacing(points, view), _isPlanar ? ExtentBelief.EndNoise : Roughness);
        var noise = 2 * (view.Noise * view.Noise + EvenSpread.Variance(spacing)) + misfit * misfit;

        // A change of apparent width is more often occlusion than motion, and as likely on one side as on the other.
        var occlusion = (residual.Y - residual.X).Squared() / 2;
        Correct(new(slopes[0].Z, slopes[1].Z, slopes[2].Z), residual.Z, noise + unexplained.Z + occlusion / 4);
        Correct(new(slopes[0].X, slopes[1].X, slopes[2].X), residual.X, noise + unexplained.X + occlusion);
        Correct(new(slopes[0].Y, slopes[1].Y, slopes[2].Y), residual.Y, noise + unexplained.Y + occlusion);

        void Correct(Vec3 slope, double difference, double variance)
        {
            ReadOnlySpan<double> h = [slope.X, slope.Y, slope.X * time, slope.Y * time, slope.Z, slope.Z * time, 0, 0, 0, 0, -slope.X, -slope.Y, -slope.Z];
            var innovation = difference - slope.Dot(Step(time) - prior);
            var predicted = state.VarianceOf(h);
            var normalised = innovation * innovation / (predicted + variance);
            state.Update(h, innovation, normalised > Gate ? innovation * innovation / Gate - predicted : variance);
        }
    }

    // How the body has moved from the stored cloud to a time: x, y and yaw.
    private Vec3 Step(double time)
    {
        var turn = Angles.Wrap(State[Yaw] + State[YawRate] * time - State[CloudYaw]);
        return new(State[X] - State[CloudX] + State[Vx] * time, State[Y] - State[CloudY] + State[Vy] * time, turn);
    }

    private double StepCovariance(int a, int b, double time)
    {
        var (value, rate) = PoseIndices(a);
        return Cross(value) + time * Cross(rate) - Cross(CloudX + a);

        double Cross(int other) => PoseCovariance(b, time, other) - State.Covariance(CloudX + b, other);
    }

    private static (int Value, int Rate) PoseIndices(int element) => element == 2 ? (Yaw, YawRate) : (X + element, Vx + element);

    // Between an element of the pose at a time and one of the state.
    private double PoseCovariance(int element, double time, int other)
    {
        var (value, rate) = PoseIndices(element);
        return State.Covariance(value, other) + time * State.Covariance(rate, other);
    }

    // (38), and a copy of the pose at the cloud's time that keeps its correlations.
    private void Store(ReadOnlySpan<Vec2> cloud, in PointMoments points, in View view)
    {
        for (var element = 0; element < 3; element++)
        {
            var (value, rate) = PoseIndices(element);
            State[CloudX + element] = State[value] + State[rate] * points.Time;
            for (var other = 0; other <= CloudX + element; other++)
            {
                State.SetCovariance(CloudX + element, other, PoseCovariance(element, points.Time, other));
            }
        }

        (_origin, _yaw, _count) = (new(State[CloudX], State[CloudY]), State[CloudYaw], cloud.Length);
        (_isScan, _isPlanar, _tracedIn) = (true, points.IsPlanar(view.Noise), null);
        var axis = Vec2.FromAngle(_yaw);
        for (var i = 0; i < cloud.Length; i++)
        {
            _cloud[i] = (cloud[i] + (points.Centroid - _origin)).Into(axis);
        }

        // The cloud's own box is known as well as its outermost returns are.
        var (low, high) = Outlines.Bounds(_cloud.AsSpan(0, _count));
        if (view.Coverage == Coverage.Facing)
        {
            // What has turned out of view is still there.
            low = new(Math.Min(low.X, -Bounds.Reach(2)), Math.Min(low.Y, -Bounds.Reach(3)));
            high = new(Math.Max(high.X, Bounds.Reach(0)), Math.Max(high.Y, Bounds.Reach(1)));
        }

        var variance = new Vec2(1, 1) * (Spacing(points, view).Squared() + view.Noise * view.Noise);
        _height = _height.Towards(points, State[Z], view.Coverage);
        Bounds = _height.Over((low + high) / 2, high - low) with { CentreVariance = variance / 2, SizeVariance = variance * 2 };
    }
}
