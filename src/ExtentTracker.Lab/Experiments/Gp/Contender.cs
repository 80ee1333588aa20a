using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Models.Gp3d;
using ExtentTracker.Core.Models.GpProjection;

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
    private readonly IShapeModel _model;

    public GpContender(string model, string extentProcess, in Estimate start)
    {
        _model = ModelKind.Named(model).Create(PaperOptions(extentProcess));
        _model.Start(start, Observe([]));
    }

    public (Vec3 Centre, Vec3 Velocity) Step(double seconds, SurfacePoint[] points)
    {
        _model.Predict(seconds);
        _model.Update(Observe(points));
        return (_model.Estimate.Centre, _model.Estimate.Velocity);
    }

    public Pose BuildMesh(Mesh mesh)
    {
        _model.BuildMesh(mesh);
        return new Pose(_model.Estimate.Centre, _model.Estimate.Orientation);
    }

    private static Observation Observe(SurfacePoint[] points) => new() { Points = points, Sensor = default, Noise = Trial.Noise, Coverage = Coverage.Surrounding };

    private static TrackerOptions PaperOptions(string extentProcess)
    {
        // The paper gives lambda and the angular acceleration's deviation for one step; the options are rates.
        var rate = extentProcess == GpSettings.MaximumEntropy ? -Math.Log(0.99) / Trial.Period : 0.0001;
        return new TrackerOptions
        {
            AccelerationNoise = 0.1,
            Gp3d = new Gp3dOptions
            {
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
