using System.Numerics;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models;

/// <summary>
/// One paper's shape states and measurement equations. A model has no motion of its own: it turns a view into residuals,
/// which update its shape and the body's kinematics together. Shapes are in the body's frame. Instances are pooled: the
/// constructor takes the <see cref="TrackerOptions"/> and allocates, and nothing else does. Equal calls give equal results.
/// </summary>
internal interface IShapeModel
{
    /// <summary>Room for the joint filter: the <see cref="Kinematics"/> and then the shape. Null if the shape is no part of the filter.</summary>
    GaussianState? State { get; }

    /// <summary>What this model's parameters say of how bodies move.</summary>
    MotionNoise Noise { get; }

    /// <summary>The box around the learned shape. It is the body's extent while no view has shown where beams went past.</summary>
    Box Bounds { get; }

    /// <summary>Starts the shape afresh in the extent's box, from remembered returns if there are any, and leaves the kinematics as they are.</summary>
    void Seed(Kinematics kinematics, in ExtentBelief extent, ReadOnlySpan<Vector3> remembered);

    /// <summary>Whether the shape can still be learned from where it was seeded, now that the body's box is this. If not, it is seeded again.</summary>
    bool Suits(in Box box);

    /// <summary>The frame has been fixed on the body at another angle. After more than a slight turn the shape is seeded again, so most models need do nothing.</summary>
    void Turn(double angle)
    {
    }

    /// <summary>Lets the shape age, after the kinematics have been predicted.</summary>
    void Predict(Kinematics kinematics, double seconds);

    /// <summary>Takes a view with at least one point. False, with nothing changed, if the model has no equations for such a view; the box is then measured in its place.</summary>
    bool Update(Kinematics kinematics, in ExtentBelief extent, in View view);

    /// <summary>How far a point of the body's frame lies outside the surface, in standard deviations of the surface there and of the point; zero or less inside.</summary>
    double Score(in ExtentBelief extent, Vec3 point, double noise);

    /// <summary>Adds the learned surface to an empty mesh, about the centre of the extent's box.</summary>
    void BuildMesh(in ExtentBelief extent, Mesh mesh);
}
