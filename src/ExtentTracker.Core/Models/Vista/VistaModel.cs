using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Models.Vista;

/// <summary>
/// The cheapest model, for far and harmless objects: a filter on the centre, with a box that is taken as given.
/// Wyffels and Campbell keep only the sector that such an object is in (<see cref="Priority.SectorBelief"/>), with
/// which it could be neither associated nor seen closing in.
/// </summary>
[ShapeModel("vista", cost: 0.5, points: 8)]
internal sealed class VistaModel(TrackerOptions options) : IShapeModel
{
    private readonly FreeBody _body = new(options.AccelerationNoise);

    public Estimate Estimate => _body.Estimate;

    public void Start(in Estimate from, in Observation latest)
    {
        _body.Start(from);
        _body.MoveToCentroid(latest);
    }

    public void Predict(double seconds) => _body.Predict(seconds);

    public double Update(in Observation observation) =>
        observation.Box is { } box ? _body.Follow(box) : observation.Points.IsEmpty ? 0 : _body.FollowCentroid(observation);

    public void Update(in RangeRate rangeRate) => _body.Update(rangeRate);

    public double Score(Vec3 point, double noise)
    {
        var axis = _body.Axis;
        var offset = (point.Xy - _body.Position).Into(axis);
        var blur = _body.PositionCovariance + Sym2.Isotropic(noise * noise);
        var along = (Math.Abs(offset.X) - _body.Size.X / 2) / Math.Sqrt(blur.Along(axis) + _body.SizeVariance.X / 4);
        var across = (Math.Abs(offset.Y) - _body.Size.Y / 2) / Math.Sqrt(blur.Along(axis.Left) + _body.SizeVariance.Y / 4);
        return Math.Max(Math.Max(along, across), _body.VerticalScore(point.Z, noise));
    }

    public void BuildMesh(Mesh mesh) => mesh.AddBox(_body.Size);
}
