using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models;

/// <summary>
/// A filter for one object's motion and shape, in the fixed frame. Instances are pooled: the constructor takes the
/// <see cref="TrackerOptions"/> and allocates, and nothing else does. Equal calls give equal results.
/// </summary>
internal interface IShapeModel
{
    /// <summary>The belief at the time predicted to. Cheap to read.</summary>
    Estimate Estimate { get; }

    /// <summary>
    /// Forgets everything and takes over an estimate, made from a first cluster or by another model.
    /// <paramref name="latest"/> is already part of that estimate, may be empty, and serves only to seed the shape.
    /// </summary>
    void Start(in Estimate from, in Observation latest);

    void Predict(double seconds);

    /// <summary>Returns the normalised innovation squared of the object's position for each degree of freedom: about 1 when it moves as predicted.</summary>
    double Update(in Observation observation);

    void Update(in RangeRate rangeRate);

    /// <summary>How far a point lies outside the surface, in standard deviations of the surface there and of the point; zero or less inside.</summary>
    double Score(Vec3 point, double noise);

    /// <summary>Adds the learned surface to an empty mesh, in the frame of <see cref="Estimate"/>.</summary>
    void BuildMesh(Mesh mesh);
}
