using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using static ExtentTracker.Core.Motion.FreeBody;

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
    private const int CloudX = Dimension, CloudY = Dimension + 1, CloudYaw = Dimension + 2;

    // An extremity beyond this normalised innovation squared is a part that has come into view or been hidden.
    private const double Gate = 6;

    // How far a real surface strays from the outline between returns, m.
    private const double Roughness = 0.1;

    private readonly FreeBody _body = new(options.AccelerationNoise, extraStates: 3);
    private readonly CloudOutline _outline = new();

    // The stored cloud: offsets from its origin along the fixed axes, and how the box lay then.
    private readonly Vec2[] _cloud = new Vec2[Capacity];
    private int _count;
    private Vec2 _origin, _axis;
    private bool _planar, _traced;

    public Estimate Estimate => _body.Estimate;

    private CloudOutline Outline
    {
        get
        {
            if (!_traced)
            {
                _outline.Trace(_cloud.AsSpan(0, _count), _axis, _body.Size, _planar);
                _traced = true;
            }

            return _outline;
        }
    }

    public void Start(in Estimate from, in Observation latest)
    {
        _body.Start(from);
        (_count, _traced) = (0, false);
        if (ShowsOutline(latest))
        {
            Span<Vec2> buffer = stackalloc Vec2[Capacity];
            var points = PointMoments.Of(latest.Points, _body.Velocity);
            Store(Deskew(latest.Points, points, buffer), points, latest.Noise);
        }
    }

    public void Predict(double seconds) => _body.Predict(seconds);

    public double Update(in Observation observation)
    {
        if (observation.Box is { } revised)
        {
            // The stored pose is that of the same reference point.
            _body.State[CloudX] += revised.Shift.X;
            _body.State[CloudY] += revised.Shift.Y;
            _traced = false;
        }

        if (!ShowsOutline(observation))
        {
            return observation.Box is { } alone ? _body.Follow(alone) : observation.Points.IsEmpty ? 0 : _body.FollowCentroid(observation);
        }

        Span<Vec2> buffer = stackalloc Vec2[Capacity];
        var innovation = observation.Box is { } box ? _body.Follow(box) : (double?)null;
        var points = PointMoments.Of(observation.Points, _body.Velocity);
        var cloud = Deskew(observation.Points, points, buffer);
        var stepInnovation = _count > 0 ? MeasureStep(cloud, points, observation) : 0;
        if (observation.Box is null)
        {
            FitBox(cloud, points, observation);
        }

        Store(cloud, points, observation.Noise);
        return innovation ?? stepInnovation;
    }

    public void Update(in RangeRate rangeRate) => _body.Update(rangeRate);

    public double Score(Vec3 point, double noise)
    {
        var offset = point.Xy - _body.Position;
        var outside = offset.Length - Outline.RadiusTowards(offset.Into(_body.Axis), _body.Size);
        var variance = _body.PositionCovariance.Along(offset.Unit) + Roughness * Roughness + noise * noise;
        return Math.Max(outside / Math.Sqrt(variance), _body.VerticalScore(point.Z, noise));
    }

    public void BuildMesh(Mesh mesh) => Outline.AddTo(mesh, _body.Size);

    private static bool ShowsOutline(in Observation observation) => observation.Coverage != Coverage.Scattered && observation.Points.Length >= FewestPoints;

    // The mean distance between returns across the line of sight, within which an extremity is unknown.
    private static double Spacing(in PointMoments points, in Observation observation)
    {
        var across = Math.Max(points.Spread.Along((points.Centroid - observation.Sensor.Xy).Unit.Left), 0);
        var inOnePlane = points.IsPlanar(observation.Noise) && observation.Coverage == Coverage.Facing;
        return Math.Sqrt(12 * across) / Math.Min(points.Count, Capacity) * (inOnePlane ? 1 : 4);
    }

    // The returns as they lay at their mean time, about their centroid.
    private Span<Vec2> Deskew(ReadOnlySpan<SurfacePoint> returns, in PointMoments points, Span<Vec2> buffer)
    {
        var cloud = buffer[..Math.Min(returns.Length, Capacity)];
        var velocity = _body.Velocity;
        for (var i = 0; i < cloud.Length; i++)
        {
            var point = returns[(int)((long)i * (returns.Length - 1) / (cloud.Length - 1))];
            cloud[i] = point.Position.Xy - points.Centroid - velocity * (point.Time - points.Time);
        }

        return cloud;
    }

    // (45) to (48).
    private double MeasureStep(ReadOnlySpan<Vec2> cloud, in PointMoments points, in Observation observation)
    {
        var (state, time) = (_body.State, points.Time);
        Span<double> covariance = stackalloc double[9];
        Span<Vec3> slopes = stackalloc Vec3[3];
        for (var i = 0; i < 9; i++)
        {
            covariance[i] = StepCovariance(i / 3, i % 3, time);
        }

        var (view, prior) = (new Extremities(observation.Sensor.Xy, points.Centroid), Step(time));
        var (expected, unexplained) = view.Transform(_cloud.AsSpan(0, _count), _origin, prior, covariance, slopes);
        var residual = view.Of(cloud, points.Centroid) - expected;

        // Both clouds are noisy and sampled. In a real scene a change of apparent width is more often occlusion than motion.
        var spacing = Spacing(points, observation);
        var noise = 2 * (observation.Noise * observation.Noise + spacing * spacing / 12);
        var occlusion = observation.Box is null ? 0 : (residual.Y - residual.X) * (residual.Y - residual.X);
        var sum = Correct(new(slopes[0].Z, slopes[1].Z, slopes[2].Z), residual.Z, noise + unexplained.Z + occlusion / 4);
        sum += Correct(new(slopes[0].X, slopes[1].X, slopes[2].X), residual.X, noise + unexplained.X + occlusion);
        sum += Correct(new(slopes[0].Y, slopes[1].Y, slopes[2].Y), residual.Y, noise + unexplained.Y + occlusion);
        return sum / 3;

        double Correct(Vec3 slope, double difference, double variance)
        {
            ReadOnlySpan<double> h = [slope.X, slope.Y, slope.X * time, slope.Y * time, slope.Z, slope.Z * time, -slope.X, -slope.Y, -slope.Z];
            var innovation = difference - slope.Dot(Step(time) - prior);
            var predicted = state.VarianceOf(h);
            var normalised = innovation * innovation / (predicted + variance);
            state.Update(h, innovation, normalised > Gate ? innovation * innovation / Gate - predicted : variance);
            return normalised;
        }
    }

    // How the body has moved from the stored cloud to a time: x, y and yaw.
    private Vec3 Step(double time)
    {
        var state = _body.State;
        var turn = Angles.Wrap(state[Yaw] + state[YawRate] * time - state[CloudYaw]);
        return (_body.Position - new Vec2(state[CloudX], state[CloudY]) + _body.Velocity * time).WithZ(turn);
    }

    private double StepCovariance(int a, int b, double time)
    {
        var (value, rate) = PoseIndices(a);
        return Cross(value) + time * Cross(rate) - Cross(CloudX + a);

        double Cross(int other) => PoseCovariance(b, time, other) - _body.State.Covariance(CloudX + b, other);
    }

    private static (int Value, int Rate) PoseIndices(int element) => element == 2 ? (Yaw, YawRate) : (X + element, Vx + element);

    // Between an element of the pose at a time and one of the state.
    private double PoseCovariance(int element, double time, int other)
    {
        var (value, rate) = PoseIndices(element);
        return _body.State.Covariance(value, other) + time * _body.State.Covariance(rate, other);
    }

    // With no box from the tracker, the box is the cloud's own, and is known as well as its outermost returns are.
    private void FitBox(ReadOnlySpan<Vec2> cloud, in PointMoments points, in Observation observation)
    {
        var (axis, low, high) = (_body.Axis, default(Vec2), default(Vec2));
        foreach (var point in cloud)
        {
            var (x, y) = point.Into(axis);
            (low, high) = (new(Math.Min(low.X, x), Math.Min(low.Y, y)), new(Math.Max(high.X, x), Math.Max(high.Y, y)));
        }

        var centre = points.CentroidNow(_body.Velocity) + ((low + high) / 2).OutOf(axis);
        var variance = Math.Pow(Spacing(points, observation), 2) + observation.Noise * observation.Noise + 1e-6;

        // On a turning body the new reference point has another velocity.
        var swing = (centre - _body.Position).Left * _body.State[YawRate];
        _body.State[Vx] += swing.X;
        _body.State[Vy] += swing.Y;
        _body.State.Reset(X, centre.X, variance);
        _body.State.Reset(Y, centre.Y, variance);
        _body.FollowHeight(points, observation.Coverage);
        _body.Size = new(Math.Max(high.X - low.X, MinSize), Math.Max(high.Y - low.Y, MinSize), _body.Size.Z);
        _body.SizeVariance = new(2 * variance, 2 * variance);
    }

    // (38), and a copy of the pose at the cloud's time that keeps its correlations.
    private void Store(ReadOnlySpan<Vec2> cloud, in PointMoments points, double noise)
    {
        var state = _body.State;
        _planar = points.IsPlanar(noise);
        for (var element = 0; element < 3; element++)
        {
            var (value, rate) = PoseIndices(element);
            state[CloudX + element] = state[value] + state[rate] * points.Time;
            for (var other = 0; other <= CloudX + element; other++)
            {
                state.SetCovariance(CloudX + element, other, PoseCovariance(element, points.Time, other));
            }
        }

        (_origin, _axis, _count, _traced) = (new(state[CloudX], state[CloudY]), Vec2.FromAngle(state[CloudYaw]), cloud.Length, false);
        for (var i = 0; i < cloud.Length; i++)
        {
            _cloud[i] = cloud[i] + (points.Centroid - _origin);
        }
    }
}
