using ExtentTracker.Core;
using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Models.Gp3d;
using ExtentTracker.Core.Models.GpProjection;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>A filter as a trial sees it.</summary>
internal interface IContender
{
    /// <summary>Predicts, updates, and returns the filter's centre with its velocity.</summary>
    (Vec3 Centre, Vec3 Velocity) Step(double seconds, SurfacePoint[] points);

    /// <summary>Fills an empty mesh and returns its pose.</summary>
    Pose BuildMesh(Mesh mesh);
}

/// <summary>One of the product's models, with the paper's settings.</summary>
internal sealed class GpContender : IContender
{
    private readonly Body _body;

    /// <summary>How far the shape's centre lies above the frame's origin, m.</summary>
    private readonly double _height;

    public GpContender(string model, string extentProcess, in Estimate start)
    {
        (_body, _height) = (new(new(PaperOptions(extentProcess))), start.Size.Z / 2);
        _body.Switch(ModelKind.Named(model));
        _body.Start(start, Gait.Flies);
    }

    public (Vec3 Centre, Vec3 Velocity) Step(double seconds, SurfacePoint[] points)
    {
        _body.Predict(seconds, Gait.Flies);
        _body.Update(new() { Points = points, Sensor = default, Noise = Trial.Noise, Coverage = Coverage.Surrounding });
        var centre = _body.Kinematics.Describe(new(new(0, 0, _height), default));
        return (centre.Centre, centre.Velocity);
    }

    public Pose BuildMesh(Mesh mesh)
    {
        _body.BuildMesh(mesh);
        return new Pose(_body.Estimate.Centre, _body.Estimate.Orientation);
    }

    private static TrackerOptions PaperOptions(string extentProcess)
    {
        // The paper gives lambda and the angular acceleration's deviation for one step; the options are rates.
        var rate = extentProcess == GpOptions.MaximumEntropy ? -Math.Log(0.99) / Trial.Period : 0.0001;
        return new TrackerOptions
        {
            AccelerationNoise = 0.1,
            LastingAcceleration = 0,
            Gp3d = new Gp3dOptions
            {
                Degree = 10,
                LengthScale = Math.PI / 8,
                ShapeDeviation = 1,
                RadiusDeviation = 0.2,
                Mean = MeanShape.Zero,
                ExtentProcess = extentProcess,
                ForgettingRate = rate,
                Symmetric = false,
                YawOnly = false,
                TurnNoise = 0.1 * Math.Sqrt(Trial.Period),
                MeshDivisions = 12,
            },
            GpProjection = new GpProjectionOptions
            {
                LengthScale = Math.PI / 5,
                ShapeDeviation = 1,
                RadiusDeviation = 0.2,
                Mean = MeanShape.Zero,
                ExtentProcess = extentProcess,
                ForgettingRate = rate,
                PeriodicGround = false,
                Symmetric = false,
                YawOnly = false,
                TurnNoise = 0.4 * Math.Sqrt(Trial.Period),
                MeshDivisions = 12,
            },
        };
    }
}
