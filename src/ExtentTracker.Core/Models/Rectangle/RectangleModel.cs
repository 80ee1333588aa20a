using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.Rectangle;

/// <summary>
/// A box that steers like a car, in one extended Kalman filter: Broßeit, Rapp, Appenrodt and Dickmann, Probabilistic
/// Rectangular-Shape Estimation for Extended Object Tracking, with the motion in the Gaussian in place of particles.
/// </summary>
[ShapeModel("rectangle", cost: 4, points: ScanContour.Capacity)]
internal sealed class RectangleModel(TrackerOptions options) : IShapeModel
{
    private readonly RectangleBelief _belief = new(options);
    private readonly ScanContour _contour = new();

    public Estimate Estimate => _belief.ToEstimate(_contour.Vertical);

    /// <summary>With the full covariance, of which the estimate shows only blocks.</summary>
    public RectangleBelief Belief => _belief;

    public void Start(in Estimate from, in Observation latest)
    {
        _belief.Start(from);
        _contour.Vertical = new(from.Centre.Z, from.Size.Z);
    }

    public void Predict(double seconds) => _belief.Predict(seconds);

    public double Update(in Observation observation)
    {
        if (!_contour.TryRead(observation, _belief.Velocity))
        {
            return 0;
        }

        var adjustment = new Adjustment(_belief, _contour, observation);
        adjustment.Run();
        return adjustment.Innovation;
    }

    public void Update(in RangeRate rangeRate) => _belief.Update(rangeRate);

    public double Score(Vec3 point, double noise) => Math.Max(_belief.Score(point.Xy, noise), _contour.Vertical.Score(point.Z, noise));

    public void BuildMesh(Mesh mesh) => mesh.AddBox(Estimate.Size);
}
