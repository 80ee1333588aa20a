using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Models.BSpline.ExtrudedProfile;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>
/// Han, Kefferpütz and Beyerer, 3D Extended Object Tracking based on Extruded B-Spline Side View Profiles: one extended
/// Kalman filter over the motion, the width and the control points. Its reference point is the centre of the shape's box.
/// </summary>
[ShapeModel("bspline", cost: 25, points: BodyPoints.Capacity)]
internal sealed class BSplineModel : IShapeModel
{
    /// <summary>How briskly a road's slope changes an object's climb rate, m/s^1.5.</summary>
    private const double ClimbNoise = 0.1;

    /// <summary>Of a box's height above the ground, which is itself estimated, m^2.</summary>
    private const double LevelVariance = 0.1 * 0.1;

    private readonly BSplineOptions _options;
    private readonly GaussianState _state;
    private readonly RollingMotion _motion;
    private readonly ExtrudedProfile _profile;
    private readonly FootprintMeasurement _footprint;
    private readonly ProfileMeasurement _silhouette;
    private Vec2 _sizeVariance;

    public BSplineModel(TrackerOptions options)
    {
        _options = options.BSpline;
        var basis = ProfileBasis.Of(_options);
        _state = new(StateSize(basis));
        _motion = new(_state, options.AccelerationNoise, _options.TurnNoise);
        _profile = new(_state, basis);
        _footprint = new(_state, _profile, _options.SurfaceNoise);
        _silhouette = new(_state, _profile, _options.SurfaceNoise);
    }

    /// <summary>The surface's misfit is the same in every scan, so unlike the filter's own variance it never averages out.</summary>
    public Estimate Estimate => _motion.Describe(_state[Z], _profile.Size, _sizeVariance, _state[ClimbRate]) with
    {
        PositionCovariance = _motion.PositionCovariance + Sym2.Isotropic(_options.SurfaceNoise * _options.SurfaceNoise),
    };

    /// <summary>The closed side profile in the (x, z) plane of <see cref="Estimate"/>.</summary>
    public ReadOnlySpan<Vec2> Profile => _profile.Curve;

    public void Start(in Estimate from, in Observation latest)
    {
        _motion.Start(from);
        _state.Reset(Z, from.Centre.Z, LevelVariance);
        _state.Reset(ClimbRate, from.Velocity.Z, ClimbNoise * ClimbNoise);
        _profile.Start(from.Size, _sizeVariance = from.SizeVariance);
        LearnWithin(from.Size, latest, unmeasured: ..Width);
    }

    public void Predict(double seconds)
    {
        _motion.Predict(seconds, _profile.Size.X);
        _state[Z] += _state[ClimbRate] * seconds;
        const int N = ClimbRate + 1;
        Span<double> climb = stackalloc double[N * N];
        SetIdentity(climb, N);
        climb[Z * N + ClimbRate] = seconds;
        _state.Propagate(climb, N);
        _motion.AddRateNoise(Z, ClimbRate, ClimbNoise, seconds);
        _profile.Diffuse(_options.ShapeNoise * _options.ShapeNoise * Math.Abs(seconds));
    }

    public double Update(in Observation observation) => observation.Box is { } box ? Follow(box, observation) : FollowPoints(observation);

    public void Update(in RangeRate rangeRate) => _motion.Update(rangeRate, _state[ClimbRate]);

    public double Score(Vec3 point, double noise)
    {
        var local = _motion.Frame.Local(point.Xy);
        var outside = Math.Max(Outlines.SignedDistance(Profile, new(local.X, point.Z - _state[Z])), Math.Abs(local.Y) - _profile.Size.Y / 2);
        var pose = _motion.PositionCovariance.Along((point.Xy - _motion.Position).Unit);
        return outside / Math.Sqrt(noise * noise + _options.SurfaceNoise * _options.SurfaceNoise + pose);
    }

    public void BuildMesh(Mesh mesh) => _profile.BuildMesh(mesh);

    private static void SetIdentity(Span<double> matrix, int n)
    {
        for (var i = 0; i < n; i++)
        {
            matrix[i * n + i] = 1;
        }
    }

    /// <summary>The tracker's box knows which ends were really seen, so it gives size and yaw, and anchors the position that the points refine.</summary>
    private double Follow(in BoxFix box, in Observation observation)
    {
        var surprise = _motion.Follow(box);

        // An object that turns out taller has not risen.
        _state[Z] += (box.Size.Z - _profile.Size.Z) / 2;
        _state.Update([0, 0, 0, 0, 0, 0, 1], box.Centre.Z - _state[Z], LevelVariance);
        _sizeVariance = box.SizeVariance;

        // Real ends are rounded where the extrusion is flat, which would read as yaw.
        LearnWithin(box.Size, observation, unmeasured: RollingMotion.Yaw..RollingMotion.PoseSize);
        return surprise;
    }

    private void LearnWithin(Vec3 size, in Observation observation, Range unmeasured)
    {
        _profile.Resize(size);
        if (observation.Coverage != Coverage.Scattered && !observation.Points.IsEmpty)
        {
            _silhouette.Update(new(observation, _motion.Frame, _state[Z], stackalloc float[BodyPoints.Room]), unmeasured);
            _profile.Close(stackalloc double[_state.Size]);
        }

        _profile.Tidy();
        _profile.Present(size);
    }

    private double FollowPoints(in Observation observation)
    {
        if (observation.Points.IsEmpty)
        {
            return 0;
        }

        Span<float> room = stackalloc float[BodyPoints.Room];
        _profile.Refresh();
        var surprise = _footprint.Update(new(observation, _motion.Frame, _state[Z], room), _motion.PositionCovariance);
        if (observation.Coverage != Coverage.Scattered)
        {
            _profile.Refresh();
            _silhouette.Update(new(observation, _motion.Frame, _state[Z], room));
        }

        _profile.Close(stackalloc double[_state.Size]);
        _profile.Tidy();
        Recentre();
        return surprise;
    }

    /// <summary>
    /// Pose and control points can drift against each other unseen. Moving the reference point to the centre of the box is
    /// a linear change of variables, so it removes that freedom exactly, and is never taken for motion.
    /// </summary>
    private void Recentre()
    {
        var (n, axis, offset) = (_state.Size, _motion.Axis, (_profile.Min + _profile.Max) / 2);
        Span<double> middleX = stackalloc double[n], middleZ = stackalloc double[n], length = stackalloc double[n];
        foreach (var sign in (ReadOnlySpan<int>)[1, -1])
        {
            var end = _profile.Farthest(new(sign, 0));
            _profile.AddToRow(end, new(0.5, 0), middleX);
            _profile.AddToRow(end, new(sign, 0), length);
            _profile.AddToRow(_profile.Farthest(new(0, sign)), new(0, 0.5), middleZ);
        }

        _sizeVariance = new(_state.VarianceOf(length), _state.Covariance(Width, Width));
        Span<double> change = stackalloc double[n * n];
        SetIdentity(change, n);
        Shift(change, RollingMotion.X, axis.X, middleX, offset.X);
        Shift(change, RollingMotion.Y, axis.Y, middleX, offset.X);
        Shift(change, Z, 1, middleZ, offset.Y);
        for (var i = FirstControl; i < n; i += 2)
        {
            Shift(change, i, -1, middleX, offset.X);
            Shift(change, i + 1, -1, middleZ, offset.Y);
        }

        _state.Propagate(change, n);
        _profile.Refresh();
    }

    private void Shift(Span<double> change, int element, double gain, ReadOnlySpan<double> row, double value)
    {
        _state[element] += gain * value;
        for (var j = FirstControl; j < row.Length; j++)
        {
            change[element * row.Length + j] += gain * row[j];
        }
    }
}
