using System.Numerics;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.LinearSpline;

/// <summary>
/// Tesori, Battistelli and Chisci, Extended Object Tracking and Classification Based on Linear Splines: a classifier picks the
/// outline from a dictionary, and the returns are laid on that outline. Where it lies on the body is part of the filter.
/// </summary>
[ShapeModel("linear_spline", cost: 10, points: MaxPoints)]
internal sealed class LinearSplineModel : IShapeModel
{
    private const int MaxPoints = 128, Centre = Kinematics.Size;

    /// <summary>How far a real outline strays from its dictionary entry, m.</summary>
    private const double ShapeError = 0.1;

    /// <summary>That error is another one once the viewpoint has changed, which takes about this long, s.</summary>
    private const double ViewDuration = 2;

    /// <summary>Evidence for either end being the front stops here, so that it can be overturned; in nats.</summary>
    private const double SurestFront = 6;

    /// <summary>Few things reverse faster than this, m/s.</summary>
    private const double FastestReverse = 2;

    /// <summary>The mean of the returns is averaged over so many views.</summary>
    private const int MeanViews = 20;

    private readonly Shaper _shaper;

    /// <summary>The length and width that each shape would have.</summary>
    private readonly Vec2[] _sizes;
    private HeightSpan _height;
    private Box _seeded;
    private double _unseen;

    /// <summary>Where the mean of returns from all round lies in the frame, whichever shape is believed, and over how many views.</summary>
    private (Vec2 Place, int Views) _barycentre;

    /// <summary>The log-odds that x points to the front.</summary>
    private double _forwards;

    public LinearSplineModel(TrackerOptions options)
    {
        Noise = MotionNoise.Of(options) with { Turn = options.LinearSpline.TurnNoise };
        _shaper = new(options.LinearSpline);
        _sizes = new Vec2[_shaper.Count];
    }

    public GaussianState State { get; } = new(Centre + 2);

    public MotionNoise Noise { get; }

    public Box Bounds => _height.Over(Offset, _sizes[_shaper.Mode]) with
    {
        CentreVariance = new(ShapeError * ShapeError, ShapeError * ShapeError),
        SizeVariance = new(Math.Min(_seeded.SizeVariance.X, Shape.Spread.X * Shape.Spread.X), Math.Min(_seeded.SizeVariance.Y, Shape.Spread.Y * Shape.Spread.Y)),
    };

    /// <summary>The most probable shape.</summary>
    public DictionaryShape Shape => _shaper[_shaper.Mode];

    /// <summary>The centre of the outline's box in the body's frame.</summary>
    private Vec2 Offset
    {
        get => new(State[Centre], State[Centre + 1]);
        set => (State[Centre], State[Centre + 1]) = value;
    }

    /// <summary>The front, in the body's frame.</summary>
    private Vec2 Front => new(_forwards < 0 ? -1 : 1, 0);

    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered)
    {
        (_seeded, _height, _forwards, _unseen, _barycentre) = (extent.Box, HeightSpan.Of(extent.Box), 0, 0, default);
        State.SetPlanar(Centre, _seeded.Centre.Xy, Sym2.Isotropic(4 * ShapeError * ShapeError));

        // A box with seen ends has had its class's size applied already.
        var (size, doubt) = (_seeded.Size, extent.IsBounded ? default : _seeded.SizeVariance);
        Span<double> fits = stackalloc double[_shaper.Count];
        for (var i = 0; i < fits.Length; i++)
        {
            var (usual, spread) = (_shaper[i].Size, _shaper[i].Spread);
            _sizes[i] = new(Fuse(usual.X, spread.X, size.X, doubt.X), Fuse(usual.Y, spread.Y, size.Y, doubt.Y));
            fits[i] = SizeFit(_shaper[i], _seeded);
        }

        _shaper.Start(fits);
        Recall(remembered);
        WeighFrontBySpeed(kinematics);

        static double Fuse(double usual, double spread, double seen, double variance) => double.Lerp(seen, usual, variance / (spread * spread + variance + double.Epsilon));
    }

    public bool Suits(in Box box) => box.DistanceTo(_seeded) < 2 * ShapeError;

    public void Turn(double angle) => Offset = Offset.Into(Vec2.FromAngle(angle));

    public void Predict(Kinematics kinematics, double seconds) => _unseen += seconds;

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        var moments = PointMoments.Of(view.Points, kinematics.Velocity);
        switch (view.Coverage)
        {
            case Coverage.Facing:
                AlignFacingEdges(kinematics, view, moments.Time);
                break;
            case Coverage.Surrounding:
                FollowMean(kinematics, moments, view);
                AlignWhole(kinematics, view, moments.Time);
                _barycentre.Views = Math.Min(_barycentre.Views + 1, MeanViews);
                _barycentre.Place += (kinematics.Frame.Local(moments.Centroid, moments.Time) - _barycentre.Place) / _barycentre.Views;
                break;
            default:
                // A real radar's returns favour the near side, so they are no sample of the shape to place it by.
                BoxMeasurement.ApplyNearSide(kinematics, extent.Box, view);
                break;
        }

        _height = view.Coverage == Coverage.Scattered ? _height : _height.Towards(moments, State[Kinematics.Z], view.Coverage);
        Classify(kinematics, extent, view);
        return true;
    }

    public double Score(in ExtentBelief extent, Vec3 point, double noise)
    {
        var (box, offset) = (extent.Box, (point - extent.Box.Centre).Xy);
        var outside = Outlines.SignedDistance(Outline(default, box.Size.Xy, stackalloc Vec2[Shape.Outline.Length]), offset);
        var doubt = box.CentreVariance + box.SizeVariance / 4;
        var variance = new Sym2(doubt.X, 0, doubt.Y).Along(offset.Unit) + ShapeError * ShapeError + noise * noise;
        return Math.Max(outside / Math.Sqrt(variance), HeightSpan.Of(box).Score(point.Z, noise));
    }

    public void BuildMesh(in ExtentBelief extent, Mesh mesh)
    {
        var size = extent.Box.Size;
        mesh.AddPrism(Outline(default, size.Xy, stackalloc Vec2[Shape.Outline.Length]), -size.Z / 2, size.Z / 2, Shape.Triangles);
    }

    /// <summary>Writes the most probable outline in a box along the frame's axes: the dewhitener (119), but for the pose.</summary>
    public Span<Vec2> Outline(Vec2 centre, Vec2 size, Span<Vec2> buffer)
    {
        var outline = new ShapePlacement(default, Front, size * Front.X).Outline(Shape, buffer);
        foreach (ref var vertex in outline)
        {
            vertex += centre;
        }

        return outline;
    }

    /// <summary>The view's points in the body's frame (118); of a lidar's, only the visible outline.</summary>
    private static Span<Vec2> Whiten(in BodyFrame frame, in View view, Span<Vec2> buffer)
    {
        var points = buffer[..Math.Min(view.Points.Length, buffer.Length)];
        for (var i = 0; i < points.Length; i++)
        {
            var point = view.Points[(int)((long)i * view.Points.Length / points.Length)];
            points[i] = frame.Local(point.Position.Xy, point.Time);
        }

        return view.Coverage == Coverage.Facing ? points[..VisibleOutline.Extract(points, frame.Local(view.Sensor.Xy))] : points;
    }

    /// <summary>The log-likelihood of a box's length and width, with heavy tails because an object may match no shape.</summary>
    private static double SizeFit(DictionaryShape shape, in Box box)
    {
        var (error, spread) = (box.Size - shape.Size, shape.Spread);
        return Of(error.X, spread.X * spread.X + box.SizeVariance.X) + Of(error.Y, spread.Y * spread.Y + box.SizeVariance.Y);

        // Student's t with five degrees of freedom.
        static double Of(double error, double variance) => -3 * Math.Log(1 + error * error / (5 * variance)) - Math.Log(variance) / 2;
    }

    /// <summary>The remembered returns count as one view of the contour.</summary>
    private void Recall(ReadOnlySpan<Vector3> remembered)
    {
        if (remembered.IsEmpty)
        {
            return;
        }

        Span<Vec2> points = stackalloc Vec2[Math.Min(remembered.Length, MaxPoints / 2)];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = remembered[i * remembered.Length / points.Length].Widen().Xy;
        }

        Span<double> fits = stackalloc double[_shaper.Count], advantages = stackalloc double[_shaper.Count];
        for (var i = 0; i < fits.Length; i++)
        {
            var (ahead, astern) = (Fit(i, 1, points), Fit(i, -1, points));
            (fits[i], advantages[i]) = (Math.Max(ahead, astern), ahead - astern);
        }

        _shaper.Update(fits);
        _forwards = Math.Clamp(advantages[_shaper.Mode], -1, 1);

        // With the sensor inside the outline, all edges scatter.
        double Fit(int i, double front, ReadOnlySpan<Vec2> points) =>
            ContourLikelihood.Facing(_shaper[i], new(Offset, new(front, 0), _sizes[i]), points, Offset, 2 * ShapeError);
    }

    /// <summary>The mean of the points (104) as a measurement of the barycentre. It is coarse, and cannot be caught on a wrong edge.</summary>
    private void FollowMean(Kinematics kinematics, in PointMoments moments, in View view)
    {
        // The scatter of few points says little, so the box's own counts as four more.
        var (axis, count) = (kinematics.Axis, moments.Count);
        var covariance = (moments.Spread * count + PointMoments.Anywhere(axis, _sizes[_shaper.Mode], view.Noise) * 4) * (1.0 / (count * (count + 3)));
        var barycentre = kinematics.Position + (Offset + Anchor(_shaper.Mode, Front, null)).OutOf(axis);
        kinematics.UpdatePosition(moments.CentroidNow(kinematics.Velocity) - barycentre, covariance, moments.Time);
    }

    private void AlignWhole(Kinematics kinematics, in View view, double time)
    {
        var points = Whiten(kinematics.Frame, view, stackalloc Vec2[MaxPoints]);
        _shaper.Sources.Weigh(new(Offset, Front, _sizes[_shaper.Mode]), points, Blur(kinematics, view)).ApplyTo(kinematics, time);
    }

    private void AlignFacingEdges(Kinematics kinematics, in View view, double time)
    {
        State.SetPlanar(Centre, Offset, State.PlanarCovariance(Centre) + Sym2.Isotropic(ShapeError * ShapeError * _unseen / ViewDuration));
        _unseen = 0;

        var frame = kinematics.Frame;
        var points = Whiten(frame, view, stackalloc Vec2[MaxPoints]);
        var outline = Outline(Offset, _sizes[_shaper.Mode], stackalloc Vec2[Shape.Outline.Length]);
        var variance = (view.Noise * view.Noise + ShapeError * ShapeError) * points.Length;
        VisibleOutline.Align(State, frame, outline, points, frame.Local(view.Sensor.Xy), time, variance);
    }

    /// <summary>The deviation (116), with the filter's own uncertainty for the increment.</summary>
    private double Blur(Kinematics kinematics, in View view)
    {
        var length = _sizes[_shaper.Mode].X;
        var pose = kinematics.PositionCovariance.Trace / 2 + kinematics.YawVariance * length * length / 24;
        return Math.Sqrt(view.Noise * view.Noise + ShapeError * ShapeError + pose);
    }

    private void Classify(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        var points = Whiten(kinematics.Frame, view, stackalloc Vec2[MaxPoints]);
        Vec2? sensor = view.Coverage == Coverage.Facing ? kinematics.Frame.Local(view.Sensor.Xy) : null;
        var (noise, areAll, isBounded, box) = (Blur(kinematics, view), view.Points.Length < MaxPoints, extent.IsBounded, extent.Box);
        var tempering = view.Coverage == Coverage.Scattered ? ContourLikelihood.Tempering(points.Length) : 1;

        // Each shape is tried where it would explain the same returns. A wrong shape has drawn the frame to itself, and the mean has not.
        var present = (Shape: _shaper.Mode, Front);
        var anchor = view.Coverage == Coverage.Surrounding ? _barycentre.Place : Offset + Anchor(_shaper.Mode, Front, sensor);
        Span<double> fits = stackalloc double[_shaper.Count];
        for (var i = 0; i < fits.Length; i++)
        {
            fits[i] = Fit(i, Front, points);
        }

        var advantage = fits[_shaper.Mode] - Fit(_shaper.Mode, -Front, points);
        _shaper.Update(fits);
        _forwards += Math.Clamp(advantage, -1, 1) * Front.X;
        WeighFrontBySpeed(kinematics);
        Offset = Place(_shaper.Mode, Front);

        Vec2 Place(int i, Vec2 front) => isBounded || (i, front) == present ? Offset : anchor - Anchor(i, front, sensor);

        double Fit(int i, Vec2 front, ReadOnlySpan<Vec2> points)
        {
            var placement = new ShapePlacement(Place(i, front), front, _sizes[i]);
            var fit = sensor is { } at
                ? ContourLikelihood.Facing(_shaper[i], placement, points, at, noise)
                : _shaper.LogLikelihood(i, placement, points, noise, areAll) * tempering;

            // The box's size is mostly the one of the scan before, so each scan counts a part of its evidence.
            return isBounded ? fit + SizeFit(_shaper[i], box) / 4 : fit;
        }
    }

    /// <summary>The point of a shape that its returns pin down, about its centre: the barycentre, or the side or corner nearest to a lidar.</summary>
    private Vec2 Anchor(int index, Vec2 front, Vec2? sensor)
    {
        var (size, present, barycentre, usual) = (_sizes[index], _sizes[_shaper.Mode], _shaper.Barycentre(index), _shaper[index].Size);
        return sensor - Offset is var (x, y)
            ? new(Math.Abs(x) > present.X / 2 ? Math.CopySign(size.X / 2, x) : 0, Math.Abs(y) > present.Y / 2 ? Math.CopySign(size.Y / 2, y) : 0)
            : new Vec2(barycentre.X * size.X / usual.X, barycentre.Y * size.Y / usual.Y) * front.X;
    }

    private void WeighFrontBySpeed(Kinematics kinematics)
    {
        var speed = kinematics.Velocity.Dot(kinematics.Axis);
        _forwards = Math.Clamp(_forwards + Math.CopySign(Math.Max(Math.Abs(speed) - FastestReverse, 0), speed), -SurestFront, SurestFront);
    }
}
