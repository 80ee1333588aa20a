using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>
/// Tesori, Battistelli and Chisci, Extended Object Tracking and Classification Based on Linear Splines: a Kalman filter
/// for the pose, and a classifier that picks the outline from a dictionary. The filter follows the centre of that outline's box.
/// </summary>
[ShapeModel("linear_spline", cost: 10, points: MaxPoints)]
internal sealed class LinearSplineModel : IShapeModel
{
    private const int MaxPoints = 128;

    /// <summary>How far a real outline strays from its dictionary entry, m.</summary>
    private const double ShapeError = 0.1;

    /// <summary>The share of the way that top and bottom move to those of one scan's bare points.</summary>
    private const double HeightGain = 0.3;

    /// <summary>Evidence for either end being the front stops here, so that it can be overturned; in nats.</summary>
    private const double SurestFront = 6;

    private readonly GaussianState _state = new(RollingMotion.SpeedRate + 1);
    private readonly RollingMotion _motion;
    private readonly Shaper _shaper;

    /// <summary>The length and width that each shape would have.</summary>
    private readonly Vec2[] _sizes;
    private Vec3 _size;
    private Vec2 _sizeVariance;
    private double _z;

    /// <summary>The log-odds that x points to the front.</summary>
    private double _forwards;

    public LinearSplineModel(TrackerOptions options)
    {
        // An acceleration builds up, and lasts, over about a second.
        _motion = new(_state, options.AccelerationNoise, options.LinearSpline.TurnNoise, jerkNoise: options.AccelerationNoise / 2);
        _shaper = new(options.LinearSpline);
        _sizes = new Vec2[_shaper.Count];
    }

    public Estimate Estimate => _motion.Describe(_z, _size, _sizeVariance);

    /// <summary>The most probable shape.</summary>
    public DictionaryShape Shape => _shaper[_shaper.Mode];

    /// <summary>The front, in the frame of <see cref="Estimate"/>.</summary>
    private Vec2 Front => new(_forwards < 0 ? -1 : 1, 0);

    public void Start(in Estimate from, in Observation latest)
    {
        _motion.Start(from);
        (_z, _size, _sizeVariance, _forwards) = (from.Centre.Z, from.Size, from.SizeVariance, 0);
        Span<double> fits = stackalloc double[_shaper.Count];
        for (var i = 0; i < fits.Length; i++)
        {
            var (usual, spread) = (_shaper[i].Size, _shaper[i].Spread);
            _sizes[i] = new(Fuse(usual.X, spread.X, _size.X, _sizeVariance.X), Fuse(usual.Y, spread.Y, _size.Y, _sizeVariance.Y));
            fits[i] = SizeFit(_shaper[i]);
        }

        _shaper.Start(fits);
        WeighFrontBySpeed();

        static double Fuse(double usual, double spread, double seen, double variance) => double.Lerp(usual, seen, spread * spread / (spread * spread + variance));
    }

    public void Predict(double seconds) => _motion.Predict(seconds, _size.X);

    public double Update(in Observation observation)
    {
        if (observation.Box is { } box)
        {
            (_z, _size, _sizeVariance) = (box.Centre.Z, box.Size, box.SizeVariance);
            Array.Fill(_sizes, box.Size.Xy);
            var surprise = _motion.Follow(box);
            Classify(observation);
            return surprise;
        }

        if (observation.Points.IsEmpty)
        {
            return 0;
        }

        var moments = PointMoments.Of(observation.Points, _motion.Velocity);
        if (observation.Coverage != Coverage.Scattered)
        {
            _z = double.Lerp(_z, (moments.Top + moments.Bottom) / 2, HeightGain);
            _size = _size with { Z = double.Lerp(_size.Z, Math.Max(moments.Top - moments.Bottom, FreeBody.MinSize), HeightGain) };
        }

        var innovation = observation.Coverage == Coverage.Facing ? Align(observation, moments.Time) : FollowMean(moments, observation);
        Classify(observation);
        return innovation;
    }

    public void Update(in RangeRate rangeRate) => _motion.Update(rangeRate);

    public double Score(Vec3 point, double noise)
    {
        var outside = Outlines.SignedDistance(Outline(stackalloc Vec2[Shape.Outline.Length]), _motion.Frame.Local(point.Xy));
        var variance = noise * noise + ShapeError * ShapeError + _motion.PositionCovariance.Along((point.Xy - _motion.Position).Unit);
        return Math.Max(outside, Math.Abs(point.Z - _z) - _size.Z / 2) / Math.Sqrt(variance);
    }

    public void BuildMesh(Mesh mesh) => mesh.AddPrism(Outline(stackalloc Vec2[Shape.Outline.Length]), -_size.Z / 2, _size.Z / 2, Shape.Triangles);

    /// <summary>Writes the most probable outline in the frame of <see cref="Estimate"/>: the dewhitener (119), but for the pose.</summary>
    public Span<Vec2> Outline(Span<Vec2> buffer) => new ShapePlacement(default, Front, _size.Xy * Front.X).Outline(Shape, buffer);

    /// <summary>The mean of the points (104) as a measurement of the barycentre.</summary>
    private double FollowMean(in PointMoments moments, in Observation observation)
    {
        // The scatter of few points says little, so the box's own counts as four more. A radar also favours the near side.
        var (axis, count) = (_motion.Axis, moments.Count);
        var even = Sym2.FromAxis(axis, _size.X * _size.X / 12, _size.Y * _size.Y / 12) + Sym2.Isotropic(observation.Noise * observation.Noise);
        var covariance = (moments.Spread * count + even * 4) * (1.0 / (count * (count + 3))) + even * (observation.Coverage == Coverage.Scattered ? 0.25 : 0);
        return _motion.UpdatePosition(moments.Centroid - Anchor(_shaper.Mode, Front, null).OutOf(axis), covariance, moments.Time);
    }

    private double Align(in Observation observation, double time)
    {
        var frame = _motion.Frame;
        var sensor = frame.Local(observation.Sensor.Xy);
        var points = Whiten(observation, stackalloc Vec2[MaxPoints]);
        var variance = (observation.Noise * observation.Noise + ShapeError * ShapeError) / ContourLikelihood.Tempering(points.Length);
        return VisibleOutline.Align(_state, frame, Outline(stackalloc Vec2[Shape.Outline.Length]), points, sensor, time, variance);
    }

    private void Classify(in Observation observation)
    {
        var points = Whiten(observation, stackalloc Vec2[MaxPoints]);
        if (points.IsEmpty)
        {
            return;
        }

        // (116), with the filter's own uncertainty for the increment.
        var poseVariance = _motion.PositionCovariance.Trace / 2 + _motion.YawVariance * _size.X * _size.X / 24;
        var noise = Math.Sqrt(observation.Noise * observation.Noise + ShapeError * ShapeError + poseVariance);
        Vec2? sensor = observation.Coverage == Coverage.Facing ? _motion.Frame.Local(observation.Sensor.Xy) : null;
        var (isBoxed, areAll) = (observation.Box.HasValue, observation.Points.Length < MaxPoints);
        var tempering = observation.Coverage == Coverage.Scattered ? ContourLikelihood.Tempering(points.Length) : 1;

        // Each shape is tried where it would explain the same returns: on the box, or with its anchor on the present one.
        var anchor = Anchor(_shaper.Mode, Front, sensor);
        Span<double> fits = stackalloc double[_shaper.Count];
        for (var i = 0; i < fits.Length; i++)
        {
            fits[i] = Fit(i, Front, points);
        }

        var advantage = fits[_shaper.Mode] - Fit(_shaper.Mode, -Front, points);
        _shaper.Update(fits);
        _forwards += Math.Clamp(advantage, -1, 1) * Front.X;
        WeighFrontBySpeed();
        if (!isBoxed)
        {
            _motion.Move((anchor - Anchor(_shaper.Mode, Front, sensor)).OutOf(_motion.Axis));
            _size = _sizes[_shaper.Mode].WithZ(_size.Z);
            _sizeVariance = new(Math.Min(_sizeVariance.X, Shape.Spread.X * Shape.Spread.X), Math.Min(_sizeVariance.Y, Shape.Spread.Y * Shape.Spread.Y));
        }

        double Fit(int i, Vec2 front, ReadOnlySpan<Vec2> points)
        {
            var placement = new ShapePlacement(isBoxed ? default : anchor - Anchor(i, front, sensor), front, _sizes[i]);
            var fit = sensor is { } at
                ? ContourLikelihood.Facing(_shaper[i], placement, points, at, noise)
                : _shaper.LogLikelihood(i, placement, points, noise, areAll) * tempering;

            // The box's size is mostly the one of the scan before, so each scan counts a part of its evidence.
            return isBoxed ? fit + SizeFit(_shaper[i]) / 4 : fit;
        }
    }

    /// <summary>The observation's points in the object's frame (118); of a lidar's, only the visible outline.</summary>
    private Span<Vec2> Whiten(in Observation observation, Span<Vec2> buffer)
    {
        var (frame, total) = (_motion.Frame, observation.Points.Length);
        var points = buffer[..Math.Min(total, buffer.Length)];
        for (var i = 0; i < points.Length; i++)
        {
            var point = observation.Points[(int)((long)i * total / points.Length)];
            points[i] = frame.Local(point.Position.Xy, point.Time);
        }

        return observation.Coverage == Coverage.Facing ? points[..VisibleOutline.Extract(points, frame.Local(observation.Sensor.Xy))] : points;
    }

    /// <summary>The point of a shape that its returns pin down: the barycentre, or the side or corner nearest to a lidar.</summary>
    private Vec2 Anchor(int index, Vec2 front, Vec2? sensor)
    {
        var (size, barycentre, usual) = (_sizes[index], _shaper.Barycentre(index), _shaper[index].Size);
        return sensor is var (x, y)
            ? new(Math.Abs(x) > _size.X / 2 ? Math.CopySign(size.X / 2, x) : 0, Math.Abs(y) > _size.Y / 2 ? Math.CopySign(size.Y / 2, y) : 0)
            : new Vec2(barycentre.X * size.X / usual.X, barycentre.Y * size.Y / usual.Y) * front.X;
    }

    /// <summary>The log-likelihood of the present length and width, with heavy tails because an object may match no shape.</summary>
    private double SizeFit(DictionaryShape shape)
    {
        return Of(_size.X - shape.Size.X, shape.Spread.X * shape.Spread.X + _sizeVariance.X) + Of(_size.Y - shape.Size.Y, shape.Spread.Y * shape.Spread.Y + _sizeVariance.Y);

        // Student's t with five degrees of freedom.
        static double Of(double error, double variance) => -3 * Math.Log(1 + error * error / (5 * variance)) - Math.Log(variance) / 2;
    }

    /// <summary>Few things reverse faster than a walk.</summary>
    private void WeighFrontBySpeed()
    {
        var speed = _motion.Velocity.Dot(_motion.Axis);
        _forwards = Math.Clamp(_forwards + Math.CopySign(Math.Max(Math.Abs(speed) - 2, 0), speed), -SurestFront, SurestFront);
    }
}
