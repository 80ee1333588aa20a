using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>
/// Han, Kefferpütz and Beyerer, 3D Extended Object Tracking based on Extruded B-Spline Side View Profiles: the control
/// points of a side profile, and the two caps that it is extruded between.
/// </summary>
[ShapeModel("bspline", cost: 12, points: BodyPoints.Capacity)]
internal sealed class BSplineModel : IShapeModel
{
    /// <summary>Remembered returns are paired with the curve this many times, as it closes in on them.</summary>
    private const int SeedPasses = 3;

    /// <summary>Fewer reflections than two for each side outline no footprint.</summary>
    private const int FewestReflections = 8;

    private readonly BSplineOptions _options;
    private readonly GaussianState _state;
    private readonly ExtrudedProfile _profile;
    private readonly FootprintMeasurement _footprint;
    private readonly ProfileMeasurement _silhouette;
    private Seeding _seeding;

    public BSplineModel(TrackerOptions options)
    {
        (_options, Noise) = (options.BSpline, MotionNoise.Of(options) with { Turn = options.BSpline.TurnNoise });
        var basis = ProfileBasis.Of(_options);
        _state = new(ExtrudedProfile.StateSize(basis));
        _profile = new(_state, basis);
        _footprint = new(_state, _profile, _options.SurfaceNoise);
        _silhouette = new(_profile, _options.SurfaceNoise);
    }

    public GaussianState State => _state;

    public MotionNoise Noise { get; }

    public Box Bounds => _profile.Bounds();

    /// <summary>The closed side profile in the (x, z) plane of the body's frame.</summary>
    public ReadOnlySpan<Vec2> Profile => _profile.Curve;

    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered)
    {
        _seeding = new(extent.Box, remembered.IsEmpty);
        _profile.Start(extent.Box);
        Span<float> room = stackalloc float[BodyPoints.Room];
        Span<Vector3> tops = stackalloc Vector3[Roofline.Slices];
        tops = tops[..Roofline.Find(remembered, extent.Box, tops)];
        if (!tops.IsEmpty)
        {
            Learn(new(tops, 0, room), caps: false, silhouette: true);
        }

        for (var pass = 0; pass < SeedPasses && !remembered.IsEmpty; pass++)
        {
            Learn(new(remembered, pass, room), caps: true, silhouette: true);
        }
    }

    public bool Suits(in Box box) => _seeding.Suits(box);

    public void Predict(Kinematics kinematics, double seconds)
    {
        _seeding = _seeding.Aged(seconds);
        _profile.Diffuse(_options.ShapeNoise * _options.ShapeNoise * seconds);
    }

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        if ((view.Coverage == Coverage.Scattered && view.Points.Length < FewestReflections) || _seeding.IsRepeat(kinematics, view))
        {
            return false;
        }

        // A lidar's residuals share errors, so they make one update. Any other's footprint first brings the curve near its points.
        Span<float> room = stackalloc float[BodyPoints.Room];
        Learn(new(view, kinematics.Frame, room), caps: true, silhouette: view.Coverage == Coverage.Facing);
        if (view.Coverage == Coverage.Surrounding)
        {
            Learn(new(view, kinematics.Frame, room), caps: false, silhouette: true);
        }

        _seeding = _seeding.Shown(view);
        return true;
    }

    public double Score(in ExtentBelief extent, Vec3 point, double noise)
    {
        var cap = ExtrudedProfile.Cap(point.Y - _profile.Centre.Y);
        var blur = noise * noise + _options.SurfaceNoise * _options.SurfaceNoise;
        var beside = (Math.Abs(point.Y - _profile.Centre.Y) - _profile.Size.Y / 2) / Math.Sqrt(blur + _state.Covariance(cap, cap));
        var outside = Outlines.SignedDistance(Profile, new(point.X, point.Z));
        return Math.Max(beside, outside / Math.Sqrt(blur + (outside > 0 ? _profile.VarianceAt(_profile.Nearest(new(point.X, point.Z))) : 0)));
    }

    public void BuildMesh(in ExtentBelief extent, Mesh mesh) => _profile.BuildMesh(extent.Box, mesh);

    [SkipLocalsInit]
    private void Learn(in BodyPoints points, bool caps, bool silhouette)
    {
        var residuals = new Residuals(_state, stackalloc double[Residuals.Room(_state, _profile.Basis.Count + FootprintMeasurement.MostResiduals)]);
        _profile.Refresh();
        if (caps)
        {
            _footprint.AddTo(ref residuals, points);
        }

        if (silhouette)
        {
            _silhouette.AddTo(ref residuals, points);
        }

        residuals.Apply(points);
        _profile.Close(stackalloc double[_state.Size]);
        _profile.Tidy();
    }
}
