using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.Vista;

/// <summary>
/// The cheapest model, for far and harmless objects: the extent's box is all of its shape, and it keeps no returns. Wyffels
/// and Campbell keep only the sector that such an object is in, with which it could be neither associated nor seen closing in.
/// </summary>
[ShapeModel("vista", cost: 0.5, points: 8, Remembers = false)]
internal sealed class VistaModel(TrackerOptions options) : IShapeModel
{
    public GaussianState? State => null;

    public MotionNoise Noise { get; } = MotionNoise.Of(options);

    public Box Bounds { get; private set; }

    public void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered) => Bounds = extent.Box;

    public bool Suits(in Box box) => true;

    public void Predict(Kinematics kinematics, double seconds)
    {
    }

    public bool Update(Kinematics kinematics, in ExtentBelief extent, in View view)
    {
        Bounds = extent.Box;
        return false;
    }

    public double Score(in ExtentBelief extent, Vec3 point, double noise) => extent.Box.Score(point, noise);

    public void BuildMesh(in ExtentBelief extent, Mesh mesh) => mesh.AddBox(extent.Box.Size);
}
