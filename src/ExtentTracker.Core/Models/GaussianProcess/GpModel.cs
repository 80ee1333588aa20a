using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>
/// The star-convex shape of Kumru and Özkan, "Three-Dimensional Extended Object Tracking and Shape Learning Using Gaussian
/// Processes", about the centre of the box that it was seeded in. Its two forms differ in their radial functions and in the
/// returns that each one is shown.
/// </summary>
internal abstract class GpModel : IShapeModel
{
    private const int BatchSize = 32;

    /// <summary>The most remembered returns that seed a shape: about two for each weight.</summary>
    private const int SeedPoints = 96;

    /// <summary>That of a lidar, which is all that a memory is fed by, m.</summary>
    private const double RememberedNoise = 0.03;

    /// <summary>How far a roofline may be off, m.</summary>
    private const double RooflineNoise = 0.1;

    /// <summary>How far from its middle a vehicle's top is still level, as a share of its width.</summary>
    private const double Shoulder = 0.3;

    private readonly GaussianState _state;
    private readonly ShapeFrame _frame;
    private readonly GpSurface _surface;
    private Seeding _seeding;

    /// <summary>The time that has passed and that the shape has not yet been aged by, s.</summary>
    private double _unaged;

    protected GpModel(ShapePrior prior, TrackerOptions options)
    {
        (Prior, Noise) = (prior, MotionNoise.Of(options) with { Turn = prior.Options.TurnNoise });
        _state = new(prior.StateSize);
        _frame = new(_state, prior.Options);
        _surface = new(prior, _state, _frame);
    }

    public GaussianState State => _state;

    public MotionNoise Noise { get; }

    public Box Bounds
    {
        get
        {
            _surface.Sample();
            return _surface.Bounds();
        }
    }

    protected ShapePrior Prior { get; }

    /// <summary>The radial function that shapes the body as seen from the side.</summary>
    protected abstract RadialFunction SideView { get; }

    [SkipLocalsInit]
    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered)
    {
        (_seeding, _unaged) = (new(extent.Box, remembered.IsEmpty), 0);
        _frame.Start(extent.Box);
        for (var i = Prior.FirstWeight; i < _state.Size; i++)
        {
            _state.SetCovariance(i, i, 1);
        }

        LearnRoofline(extent.Box, remembered);
        Span<SurfacePoint> points = stackalloc SurfacePoint[Math.Min(remembered.Length, SeedPoints)];
        for (var i = 0; i < points.Length; i++)
        {
            var point = remembered[i * remembered.Length / points.Length];
            points[i] = new(new(point.X, point.Y, point.Z));
        }

        Learn(new Returns { Points = points, Noise = RememberedNoise, Coverage = Coverage.Facing });
    }

    public bool Suits(in Box box) => _seeding.Suits(box);

    public void Turn(double angle) => _frame.Turn(angle);

    public void Predict(Kinematics kinematics, double seconds)
    {
        (_seeding, _unaged) = (_seeding.Aged(seconds), _unaged + seconds);
        if (_frame.Tumbles)
        {
            _frame.Fold();
            _frame.Predict(seconds);
        }
    }

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        if (view.Coverage == Coverage.Scattered || _seeding.IsRepeat(kinematics, view))
        {
            return false;
        }

        Age();
        _frame.Fold();
        if (_frame.Tumbles && view.Ends is not null)
        {
            _frame.HoldUpright();
        }

        Learn(Returns.Of(view, kinematics));
        _seeding = _seeding.Shown(view);
        return true;
    }

    [SkipLocalsInit]
    public double Score(in ExtentBelief extent, Vec3 point, double noise)
    {
        Span<double> memory = stackalloc double[MeasurementBatch.Room(_state.Size, 1)], row = stackalloc double[_state.Size];
        Span<RayHit> hit = stackalloc RayHit[1];
        var score = double.NegativeInfinity;
        foreach (var function in Prior.Functions)
        {
            var batch = new MeasurementBatch(memory, _state.Size, 1);
            RadialResiduals.Linearise(_state, _frame, function, 1, new() { Points = [new(point)] }, batch, hit);
            var variance = (noise * noise + Prior.Options.Roughness * Prior.Options.Roughness) * hit[0].Normal.LengthSquared + function.Basis.CutVariance;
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

    public void BuildMesh(in ExtentBelief extent, Mesh mesh)
    {
        _surface.Sample();
        _surface.AddTo(mesh, extent.Box);
    }

    /// <summary>Shows returns to the radial functions, through <see cref="Learn(RadialFunction, in Returns, ScalingFactor)"/>.</summary>
    protected abstract void Learn(in Returns returns);

    /// <summary>One of the returns, in the shape's axes and units.</summary>
    protected Vec3 Local(in BodyFrame frame, in SurfacePoint point) => _frame.Local(frame.Local(point.Position, point.Time), point.Time, frame.Axis);

    /// <summary>Updates the state in batches, each spread over all of the returns and linearised afresh.</summary>
    [SkipLocalsInit]
    protected void Learn(RadialFunction function, in Returns returns, ScalingFactor scale)
    {
        var batches = (returns.Points.Length + BatchSize - 1) / BatchSize;
        Span<double> memory = stackalloc double[MeasurementBatch.Room(_state.Size, BatchSize)];
        Span<SurfacePoint> points = stackalloc SurfacePoint[BatchSize];
        Span<RayHit> hits = stackalloc RayHit[BatchSize];
        for (var first = 0; first < batches; first++)
        {
            var count = 0;
            for (var i = first; i < returns.Points.Length; i += batches)
            {
                points[count++] = returns.Points[i];
            }

            var batch = new MeasurementBatch(memory, _state.Size, count);
            RadialResiduals.Linearise(_state, _frame, function, scale.Mean, returns with { Points = points[..count] }, batch, hits);
            _state.Project(batch);
            ReturnNoise.AddTo(batch, hits[..count], returns, scale, Prior.Options.Roughness, function.Basis.CutVariance);
            if (returns is { Coverage: Coverage.Facing, Kinematics: not null })
            {
                ScanError.AddTo(batch, batches);
            }

            _state.Correct(batch);
            _frame.Fold();
        }
    }

    /// <summary>The roofline runs across the body, so each of its points stands for one on either side. They lie at unequal distances, which tells a symmetric shape more.</summary>
    private void LearnRoofline(in Box box, ReadOnlySpan<Vector3> remembered)
    {
        Span<Vector3> tops = stackalloc Vector3[Roofline.Slices];
        Span<SurfacePoint> points = stackalloc SurfacePoint[2 * Roofline.Find(remembered, box, tops)];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new(new(tops[i / 2].X, tops[i / 2].Y + box.Size.Y * (i % 2 == 0 ? Shoulder : -Shoulder / 2), tops[i / 2].Z));
        }

        Learn(SideView, new Returns { Points = points, Noise = RooflineNoise, Coverage = Coverage.Surrounding }, ScalingFactor.OnSurface);
    }

    /// <summary>The extent's process model. It touches the whole covariance, so it waits until the shape is next updated.</summary>
    private void Age()
    {
        var exponent = Prior.Options.ForgettingRate * _unaged;
        _unaged = 0;
        if (Prior.Relaxes)
        {
            _state.Decay(Prior.FirstWeight, Math.Exp(-exponent), 1 - Math.Exp(-2 * exponent));
        }
        else
        {
            _state.Inflate(Prior.FirstWeight, Math.Exp(exponent) - 1, 1);
        }
    }
}
