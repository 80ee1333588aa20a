using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tracking;

/// <summary>Runs whichever model a track has been granted, holds it still while the track stands, and restarts it when it strays.</summary>
internal sealed class ShapeFilter(ModelPool pool)
{
    /// <summary>The variance of "it stands still", (m/s)^2.</summary>
    private const double Stillness = 1e-4;

    /// <summary>Something found standing may be creeping at up to about twice this, m/s.</summary>
    private const double Creep = 0.1;

    private bool _wasMoving;

    public ModelKind? Kind { get; private set; }

    /// <summary>Null until the track is confirmed.</summary>
    public IShapeModel? Model { get; private set; }

    /// <summary>
    /// The variance factor: the recent mean of the normalised innovation. The noise is set for manoeuvres and ragged
    /// outlines, so the filter's own covariance is too wide for a clean object that cruises, and too narrow for an erratic one.
    /// </summary>
    public double VarianceFactor { get; private set; } = 1;

    public static Estimate Standing(in Estimate estimate) =>
        estimate with { Velocity = default, YawRate = 0, VelocityCovariance = Sym2.Isotropic(Creep * Creep), YawRateVariance = 1e-4 };

    public void Switch(ModelKind kind, in Estimate box)
    {
        var from = Model?.Estimate is { IsSound: true } estimate ? estimate : box;
        Release();
        (Kind, Model, _wasMoving) = (kind, pool.Rent(kind), box.Velocity != default);
        Model.Start(from, new() { Points = [], Sensor = from.Centre, Noise = 0.05, Coverage = Coverage.Facing });
    }

    public void Release()
    {
        if (Kind is not null && Model is not null)
        {
            pool.Return(Kind, Model);
        }

        (Kind, Model, VarianceFactor) = (null, null, 1);
    }

    public void Predict(double seconds, bool moving)
    {
        Model?.Predict(seconds);
        if (Model is not null && !moving)
        {
            var estimate = Model.Estimate;
            var axis = estimate.Orientation.Rotate(new(1, 0, 0));
            var across = axis.Xy.Left.WithZ(0);
            Model.Update(new RangeRate(estimate.Centre, axis, 0, Stillness));
            Model.Update(new RangeRate(estimate.Centre + axis, across, 0, Stillness));
            Model.Update(new RangeRate(estimate.Centre - axis, across, 0, Stillness));
        }
    }

    /// <summary>Returns the normalised innovation.</summary>
    /// <param name="observation">This scan's.</param>
    /// <param name="box">The track's own box after this scan.</param>
    /// <param name="moving">Whether the track moves.</param>
    /// <param name="afresh">Whether the box has changed its meaning, so that the shape learned is void.</param>
    public double Update(in Observation observation, in Estimate box, bool moving, bool afresh)
    {
        if (Model is null)
        {
            return double.NaN;
        }

        // A model that was held still has no doubt of its zero velocity, and would take long to give it up.
        afresh |= moving && !_wasMoving;
        var innovation = double.NaN;
        if (!afresh)
        {
            innovation = Model.Update(observation);
            var estimate = Model.Estimate;
            afresh = !Agrees(estimate, box);
            if (!estimate.IsSound)
            {
                pool.CountRestart();
            }
        }

        if (afresh)
        {
            Model.Start(box, observation);
        }

        VarianceFactor = moving && double.IsFinite(innovation) ? double.Lerp(VarianceFactor, Math.Clamp(innovation, 0.12, 4), 0.2) : 1;
        _wasMoving = moving;
        return innovation;
    }

    public double Score(Vec3 point, double noise) => Model?.Score(point, noise) ?? double.PositiveInfinity;

    private static bool Agrees(in Estimate model, in Estimate box) =>
        model.IsSound
        && (model.Centre - box.Centre).Xy.Length < 0.6 + 0.1 * box.Size.X
        && (model.Velocity - box.Velocity).Xy.Length < 1 + 2 * Math.Sqrt(box.VelocityCovariance.Trace)
        && (box.Size.X < 2 * box.Size.Y || Math.Abs(Angles.Wrap(model.Yaw - box.Yaw, Math.PI)) < (box.Velocity == default ? 0.07 : 0.15 + 2 * Math.Sqrt(box.YawVariance)));
}
