using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Surfaces;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Bodies;

/// <summary>
/// The filter of one object: its kinematics, its extent, its surface memory and its model's shape. The first three outlast
/// a switch of model. The node and the papers' experiments both track by this class.
/// </summary>
internal sealed class Body(BodyParts parts)
{
    /// <summary>A shape is seeded again once its frame has been turned by this much, rad: 10 cm at a car's ends.</summary>
    private const double Askew = 0.045;

    /// <summary>The fixed axle lies this share of the length behind the centre.</summary>
    public const double AxleShare = 0.25;

    private readonly MotionNoise _plainNoise = MotionNoise.Of(parts.Options);
    private readonly Measurements _measurements = parts.Options.Measurements;
    private SurfaceMemory? _memory;
    private ExtentBelief _extent;
    private double _turnedSinceSeeding;

    /// <summary>How far its seen faces have slid through its frame, in the fixed one. A frame that is held still lags behind a body that is not.</summary>
    private Vec2 _slip;

    /// <summary>To be read; only the body and its model write to it.</summary>
    public Kinematics Kinematics { get; } = new();

    public ref readonly ExtentBelief Extent => ref _extent;

    public ModelKind? Kind { get; private set; }

    /// <summary>Null until it is given one.</summary>
    public IShapeModel? Model { get; private set; }

    /// <summary>Its remembered returns, in its frame.</summary>
    public ReadOnlySpan<Vector3> Returns => _memory is null ? [] : _memory.Points;

    public bool Remembers => _memory is not null;

    /// <summary>Counts the times that it has been started or has forgotten its shape. <see cref="SteadyFrame"/> stays on the body while this is unchanged.</summary>
    public long Generation { get; private set; }

    /// <summary>The sum of every <see cref="Turn"/>, rad.</summary>
    public double Turned { get; private set; }

    /// <summary>Its frame without those turns, in which the returns and boxes of different scans can be compared.</summary>
    public BodyFrame SteadyFrame => Kinematics.Frame with { Axis = Vec2.FromAngle(Kinematics.State[Kinematics.Yaw] - Turned) };

    public Estimate Estimate => Kinematics.Describe(_extent.Box);

    /// <summary>Where its views have shown it to be, so many seconds from now: for comparing one view's place with another's.</summary>
    public Vec2 PlaceAt(double seconds) => Kinematics.PositionAt(seconds) + _slip;

    /// <summary>Forgets everything but its kind of model, and takes over a box and its motion.</summary>
    public void Start(in Estimate from, Gait gait = Gait.Walks)
    {
        (Generation, Turned, _slip) = (Generation + 1, 0, default);
        Kinematics.Start(from, Model?.Noise ?? _plainNoise, gait);
        _extent = ExtentBelief.Of(new(new(0, 0, from.Size.Z / 2), from.Size) { SizeVariance = from.SizeVariance });
        _memory?.Clear();
        Seed();
    }

    /// <summary>Changes the model, to none for null, and seeds it from the memory. Takes from the shared parts, so only one thread may.</summary>
    public void Switch(ModelKind? kind, bool remembers)
    {
        if (remembers != Remembers)
        {
            if (_memory is not null)
            {
                parts.Return(_memory);
            }

            _memory = remembers ? parts.RentMemory() : null;
        }

        if (kind != Kind)
        {
            Kinematics.MoveInto(null);
            if (Kind is not null && Model is not null)
            {
                parts.Return(Kind, Model);
            }

            (Kind, Model) = (kind, kind is null ? null : parts.Rent(kind));
            Seed();
        }
    }

    public void Switch(ModelKind kind) => Switch(kind, kind.Remembers);

    /// <param name="seconds">How far ahead.</param>
    /// <param name="gait">How it gets about.</param>
    /// <param name="mostTurn">A limit to <see cref="MotionNoise.Turn"/>.</param>
    public void Predict(double seconds, Gait gait, double mostTurn = double.PositiveInfinity)
    {
        if (!(seconds > 0))
        {
            return;
        }

        var noise = Model?.Noise ?? _plainNoise;
        Kinematics.Predict(seconds, gait, noise with { Turn = Math.Min(noise.Turn, mostTurn) });
        Model?.Predict(Kinematics, seconds);
        if (gait == Gait.Rolls)
        {
            var forwards = Math.Sign(Kinematics.Velocity.Dot(Kinematics.Axis) is var speed && double.IsFinite(speed) ? speed : 0);
            Kinematics.FollowWheels(_extent.Box.Centre.X - forwards * AxleShare * _extent.Box.Size.X, noise.Slip, seconds);
        }
    }

    /// <summary>Measures the body against a view, and then learns from it.</summary>
    /// <param name="view">From any sensor.</param>
    /// <param name="detail">The share of its model's points that the model is shown, up to 1.</param>
    /// <param name="forgetting">The share of its extent that is given up where this view does not confirm it.</param>
    [MethodImpl(Compile.AtStart)]
    public Fit Update(in View view, double detail = 1, double forgetting = 0)
    {
        var time = view.Ends?.Time ?? 0;
        var (position, covariance) = (Kinematics.PositionAt(time), Kinematics.PositionCovarianceAt(time));
        foreach (var rangeRate in view.RangeRates)
        {
            Kinematics.Update(rangeRate);
        }

        if (view.Points.IsEmpty)
        {
            return Fit.None;
        }

        if (view.Ends is { } first && !_extent.IsBounded)
        {
            Kinematics.Anchor(first.Time);
            Kinematics.State.Reset(Kinematics.Z, first.Ground, Ends.GroundError * Ends.GroundError);
            Learn(view, forgetting);

            // The first view is the frame's definition, and as good as a seen end.
            return new(0, Sym2.Isotropic(ExtentBelief.EndNoise * ExtentBelief.EndNoise));
        }

        var overlap = Measure(view, detail);
        Learn(view, forgetting);
        return Fit.Of(Kinematics.PositionAt(time) - position, covariance, Kinematics.PositionCovarianceAt(time)) with { Overlap = overlap };
    }

    /// <summary>Completes the box to a size, as the class suggests it, behind what has been seen from <paramref name="sensor"/>.</summary>
    public void Complete(Vec3 size, Vec2 variance, Vec2 sensor)
    {
        _extent = _extent.Completed(size, variance, (Kinematics.Position - sensor).Unit.Into(Kinematics.Axis));
        if (Model is not null && (Math.Abs(_turnedSinceSeeding) > Askew || !Model.Suits(_extent.Box)))
        {
            Seed();
        }
    }

    /// <summary>Fixes the frame on the body in another direction, when its sides turn out to run that way. The body has not turned.</summary>
    public void Turn(double angle)
    {
        Kinematics.Turn(angle);
        Turned += angle;
        _extent = _extent.Turned(angle);
        _memory?.Turn(angle);
        Model?.Turn(angle);
        _turnedSinceSeeding += angle;
    }

    /// <summary>Takes it as measured that the body is at rest, to within a speed in m/s.</summary>
    public void HoldStill(double speed) => Kinematics.HoldStill(speed);

    /// <inheritdoc cref="Kinematics.Release"/>
    public void Release(Vec2 velocity, double probability, double seconds) => Kinematics.Release(velocity, probability, seconds);

    /// <inheritdoc cref="Kinematics.MeasureVelocity"/>
    public void MeasureVelocity(Vec2 velocity, double variance) => Kinematics.MeasureVelocity(velocity, variance);

    /// <summary>Keeps its motion and forgets its shape, for when its returns turn out to have been those of several objects.</summary>
    public void ForgetShape()
    {
        Generation++;
        _extent = ExtentBelief.Of(_extent.Box);
        _memory?.Clear();
    }

    /// <summary>How far a return lies outside the predicted surface, in standard deviations of the surface, the pose and the return; zero or less inside.</summary>
    public double Score(in SurfacePoint point, double noise)
    {
        var local = Kinematics.Frame.Local(point.Position, point.Time);
        var outwards = (local - _extent.Box.Centre).Xy.Unit.OutOf(Kinematics.Axis);
        var blur = Math.Sqrt(noise * noise + Kinematics.PositionCovariance.Along(outwards));
        return Model?.Score(_extent, local, blur) ?? _extent.Box.Score(local, blur);
    }

    /// <summary>Adds its surface to an empty mesh, in the frame of <see cref="Estimate"/>.</summary>
    public void BuildMesh(Mesh mesh)
    {
        if (Model is null)
        {
            mesh.AddBox(_extent.Box.Size);
        }
        else
        {
            Model.BuildMesh(_extent, mesh);
        }
    }

    private void Seed()
    {
        Kinematics.MoveInto(Model?.State);
        Model?.Seed(Kinematics, _extent, Returns);
        _turnedSinceSeeding = 0;
    }

    /// <summary>The sharpest measurement goes first, so that it can show up a misread end or side as an outlier. Returns the registration's overlap.</summary>
    [SkipLocalsInit]
    private double? Measure(in View view, double detail)
    {
        var (isPlaced, overlap) = (false, default(double?));
        if (_memory is { Points.IsEmpty: false } && view.Coverage == Coverage.Facing && Uses(Measurements.Memory)
            && view.Rigid(_extent.Box.Size.X, stackalloc SurfacePoint[view.Points.Length]) is { Points.IsEmpty: false } rigid)
        {
            overlap = Registration.Apply(Kinematics, _memory, rigid, view.Ends is { } seen ? BoxMeasurement.Allowed(Kinematics.Frame, _extent, seen) : null);
            isPlaced = overlap > 0.5;
        }

        if (view.Direction is { } direction)
        {
            Kinematics.State.UpdateRobustly([0, 0, 0, 0, 1], Angles.Wrap(direction.Yaw - Kinematics.State[Kinematics.Yaw], Math.PI), direction.Variance);
        }

        if (view.Ends is { } ends && Uses(Measurements.Ends))
        {
            BoxMeasurement.ApplyEnds(Kinematics, _extent, ends, view.Sensor, view.Sway);
            Kinematics.State.Measure(Kinematics.Z, ends.Ground, Ends.GroundError * Ends.GroundError);
            isPlaced = true;
        }

        if (Kind is not null && Model is not null && Uses(Measurements.Model))
        {
            isPlaced |= Model.Update(Kinematics, _extent, view.Thinned(stackalloc SurfacePoint[(int)Math.Ceiling(Kind.Points * detail)]));
        }

        if (!isPlaced && view.Coverage == Coverage.Scattered)
        {
            BoxMeasurement.ApplyNearSide(Kinematics, _extent.Box, view);
        }
        else if (!isPlaced)
        {
            BoxMeasurement.ApplyCentroid(Kinematics, _extent.Box, view);
        }

        return overlap;
    }

    private void Learn(in View view, double forgetting)
    {
        if (view.Ends is { } ends)
        {
            var before = _extent;
            _extent = _extent.Revised(ends, Kinematics.Frame, forgetting);
            _slip += before.IsBounded ? _extent.ShiftFrom(before, ends).OutOf(Kinematics.Axis) : default;
        }
        else if (view.Coverage != Coverage.Scattered && !_extent.IsBounded && Model is not null)
        {
            _extent = _extent with { Box = Model.Bounds };
        }

        if (view.Coverage == Coverage.Facing)
        {
            // After a first view, the box has yet to be fitted to what was seen.
            var seen = new Vec3(_extent.Length.Least, _extent.Width.Least, _extent.Height.Least);
            _memory?.Add(view.Points, Kinematics.Frame, _memory.Views == 0 && _extent.IsBounded ? seen : _extent.Box.Size);
        }
    }

    private bool Uses(Measurements measurement) => (_measurements & measurement) != 0;
}
