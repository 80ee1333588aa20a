using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// The joint filter over pose and star-convex shape of Kumru and Özkan, "Three-Dimensional Extended Object Tracking and
/// Shape Learning Using Gaussian Processes". Its two forms differ in their radial functions and in the returns that each one is shown.
/// While the tracker supplies boxes, the shape is learned inside them; on bare points, the box is the shape's own.
/// </summary>
internal abstract class GpModel : IShapeModel
{
    private const int BatchSize = 32;

    /// <summary>Radians. A box that is surely turned by more than this has changed its mind about the axes, and the object has not turned.</summary>
    private const double NewAxesAngle = 0.6;

    private readonly GaussianState _state;
    private readonly RigidMotion _motion;
    private readonly BoxAnchor _anchor;
    private readonly GpSurface _surface;
    private BoxUnits _units;
    private ShapeBounds _bounds;
    private bool _inBox;
    private bool _seeding;

    protected GpModel(ShapePrior prior, double accelerationNoise)
    {
        Prior = prior;
        _state = new GaussianState(prior.StateSize);
        _motion = new RigidMotion(_state, prior.Settings.YawOnly, accelerationNoise, prior.Settings.TurnNoise);
        _anchor = new BoxAnchor(_state, _motion);
        _surface = new GpSurface(prior, _state);
    }

    public Estimate Estimate
    {
        get
        {
            var arm = _motion.Orientation.Rotate(_bounds.Centre);
            var rateVariance = _state.Covariance(RigidMotion.YawRate, RigidMotion.YawRate);
            return new Estimate
            {
                Centre = _motion[RigidMotion.Position] + arm,
                Orientation = _motion.Orientation,
                Size = _bounds.Size,
                Velocity = _motion[RigidMotion.Velocity] + _motion[RigidMotion.Rate].Cross(arm),
                YawRate = _state[RigidMotion.YawRate],
                PositionCovariance = _bounds.CentreCovariance,
                VelocityCovariance = _state.PlanarCovariance(RigidMotion.Velocity) + Sym2.Outer(arm.Xy.Left) * rateVariance,
                YawVariance = _state.Covariance(RigidMotion.Yaw, RigidMotion.Yaw),
                YawRateVariance = rateVariance,
                SizeVariance = _bounds.SizeVariance,
            };
        }
    }

    protected ShapePrior Prior { get; }

    private Sym2 PositionCovariance => _state.PlanarCovariance(RigidMotion.Position);

    public void Start(in Estimate from, in Observation latest)
    {
        _state.Clear();
        _state.Decay(RigidMotion.Size, 0, 1);
        _motion.Start(from);
        _units = new BoxUnits(from.Size);
        _bounds = new ShapeBounds(default, from.Size, from.PositionCovariance, from.SizeVariance);
        _inBox = true;
        if (latest.Coverage != Coverage.Scattered)
        {
            _seeding = true;
            Learn(latest);
            _seeding = false;
        }
    }

    public void Predict(double seconds)
    {
        var before = PositionCovariance;
        _motion.Predict(seconds);
        FollowPosition(before);
        var exponent = Prior.Settings.ForgettingRate * Math.Abs(seconds);
        if (Prior.Settings.Process == ExtentProcess.MaximumEntropy)
        {
            _state.Inflate(RigidMotion.Size, Math.Exp(exponent) - 1, 1);
        }
        else
        {
            Forget(1 - Math.Exp(-2 * exponent));
        }
    }

    public double Update(in Observation observation)
    {
        if (observation.Box is { } box)
        {
            return UpdateInBox(observation, box);
        }

        if (observation.Points.IsEmpty)
        {
            return 0;
        }

        var (position, before) = (_motion[RigidMotion.Position], PositionCovariance);
        if (observation.Coverage == Coverage.Scattered)
        {
            var surprise = _anchor.ApplyCentroid(observation, Estimate.Centre, _bounds.Size);
            FollowPosition(before);
            return surprise;
        }

        Learn(observation);
        _inBox = false;
        _surface.Sample();
        _bounds = _surface.Bounds(_units.Half, _motion.Orientation);

        // A consistent filter's correction has the covariance that the update took away, which for one return is singular.
        var taken = before * (1 + 1e-6) + PositionCovariance * -1;
        return taken.IsPositiveDefinite ? taken.Inverse.Along((_motion[RigidMotion.Position] - position).Xy) / 2 : 0;
    }

    public void Update(in RangeRate rangeRate)
    {
        var before = PositionCovariance;
        _motion.Update(rangeRate);
        FollowPosition(before);
    }

    [SkipLocalsInit]
    public double Score(Vec3 point, double noise)
    {
        Span<double> memory = stackalloc double[MeasurementBatch.Room(_state.Size, 1)], row = stackalloc double[_state.Size];
        Span<RayHit> hit = stackalloc RayHit[1];
        var score = double.NegativeInfinity;
        foreach (var function in Prior.Functions)
        {
            var batch = new MeasurementBatch(memory, _state.Size, 1);
            RadialResiduals.Linearise(_state, _motion, _units, function, 1, [new SurfacePoint(point)], batch, hit);
            var variance = noise * noise * hit[0].Normal.LengthSquared + function.Basis.CutVariance;
            if (batch.Innovation(0) > 0)
            {
                for (var i = 0; i < row.Length; i++)
                {
                    row[i] = batch.Jacobian[i, 0];
                }

                variance += _state.VarianceOf(row);
            }

            score = Math.Max(score, batch.Innovation(0) / Math.Sqrt(variance));
        }

        return score;
    }

    public void BuildMesh(Mesh mesh)
    {
        _surface.Sample();
        if (_inBox)
        {
            _surface.ClipToBox();
        }

        _surface.AddTo(mesh, _inBox ? _bounds.Size / 2 : _units.Half, _bounds.Centre);
    }

    /// <summary>Shows a scan's returns to the radial functions, through <see cref="Learn(RadialFunction, ReadOnlySpan{SurfacePoint}, ScalingFactor, in Observation)"/>.</summary>
    protected abstract void Learn(in Observation observation);

    /// <summary>A return in the local frame, in box units.</summary>
    protected Vec3 Local(in SurfacePoint point) => _units.FromMetres(_motion.Orientation.Inverse.Rotate(_motion.Arm(point)));

    [SkipLocalsInit]
    protected void Learn(RadialFunction function, ReadOnlySpan<SurfacePoint> points, ScalingFactor scale, in Observation observation)
    {
        Span<double> memory = stackalloc double[MeasurementBatch.Room(_state.Size, Math.Min(points.Length, BatchSize))];
        Span<RayHit> hits = stackalloc RayHit[BatchSize];
        for (var first = 0; first < points.Length; first += BatchSize)
        {
            var count = Math.Min(BatchSize, points.Length - first);
            var batch = new MeasurementBatch(memory, _state.Size, count);
            RadialResiduals.Linearise(_state, _motion, _units, function, scale.Mean, points.Slice(first, count), batch, hits);
            if (_seeding)
            {
                batch.Jacobian.SliceRows(0, RigidMotion.Size).Values.Clear();
            }

            _state.Project(batch);
            ReturnNoise.AddTo(batch, hits[..count], observation, scale, Prior.Settings.Roughness, function.Basis.CutVariance);
            _state.Correct(batch);
            _motion.FoldRotation();
        }
    }

    private double UpdateInBox(in Observation observation, in BoxFix box)
    {
        // A box that grows upwards keeps its base on the ground.
        _motion[RigidMotion.Position] += box.Shift.WithZ((box.Size.Z - _bounds.Size.Z) / 2);
        Resize(box);
        var surprise = _anchor.Apply(box);
        if (observation.Coverage != Coverage.Scattered)
        {
            Learn(observation);
        }

        _bounds = new ShapeBounds(default, box.Size, PositionCovariance, box.SizeVariance);
        _inBox = true;
        return surprise;
    }

    /// <summary>Stretches the shape with its box, and doubts it by as much as that moved its surface.</summary>
    private void Resize(in BoxFix box)
    {
        var units = new BoxUnits(box.Size);
        var stretch = units.FromMetres(_units.Half - units.Half).LengthSquared;
        _units = units;
        var turn = Angles.Wrap(box.Yaw - _motion.Orientation.Yaw, Math.PI);
        if (Math.Abs(turn) > NewAxesAngle && turn * turn > 9 * box.YawVariance)
        {
            _state.Reset(RigidMotion.Yaw, turn, box.YawVariance);
            _motion.FoldRotation();
            Forget(1);
        }
        else if (stretch > 0)
        {
            Forget(Math.Min(stretch / Prior.Functions[0].Basis.PriorVariance, 1));
        }
    }

    /// <summary>Replaces a share of the shape's variance by the prior's.</summary>
    private void Forget(double share) => _state.Decay(RigidMotion.Size, Math.Sqrt(1 - share), share);

    /// <summary>Carries a change of the position's covariance over to the box's centre, without sampling the shape again.</summary>
    private void FollowPosition(Sym2 before)
    {
        var followed = _bounds.CentreCovariance + PositionCovariance + before * -1;
        if (followed.IsPositiveDefinite)
        {
            _bounds = _bounds with { CentreCovariance = followed };
        }
    }
}
