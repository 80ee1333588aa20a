using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.RandomScenes;

/// <summary>What real surfaces do to a lidar's beams: dark ones lose them, the more so far away, and windows lose them or let them in.</summary>
internal sealed class Materials(Random random)
{
    /// <summary>The range at which a surface loses its whole share of returns, m.</summary>
    private const double Faint = 25;

    /// <summary>Where windows are, as shares of a vehicle's height; and the height above which a car is a van with none, m.</summary>
    private const double Sill = 0.63, Roof = 0.92, PanelVan = 2;

    /// <summary>The shares of the beams on a window that are lost, and that come back from inside.</summary>
    private const double Lost = 0.5, Inside = 0.25;

    private readonly Dictionary<long, double> _losses = [];

    public SimulatedScan Apply(SimulatedScan simulated)
    {
        var (given, kept, sources) = (simulated.Scan.Points, new PointBuffer(), new List<long>());
        var actors = simulated.Truth.ToDictionary(truth => truth.Id);
        for (var i = 0; i < given.Count; i++)
        {
            var point = new Vec3(given.X[i], given.Y[i], given.Z[i]);
            if (actors.TryGetValue(simulated.Sources[i], out var actor))
            {
                var window = IsWindow(actor.Shape, simulated.Scan.SensorPose.Position.Z + point.Z) ? random.NextDouble() : 1;
                if (window < Lost || random.Chance(LossOf(actor) * Math.Min(point.Length / Faint, 1)))
                {
                    continue;
                }

                point += point.Unit * (window < Lost + Inside ? random.Between(0.2, 1.2) : 0);
            }

            kept.Add((float)point.X, (float)point.Y, (float)point.Z, given.Time[i]);
            sources.Add(simulated.Sources[i]);
        }

        return SimulatedScan.Of(simulated.Scan with { Points = kept }, sources, simulated.Truth);
    }

    private static bool IsWindow(Shape shape, double height) => shape is { Class: "car", Size.Z: < PanelVan } && height / shape.Size.Z is > Sill and < Roof;

    private double LossOf(TruthObject actor)
    {
        if (!_losses.TryGetValue(actor.Id, out var loss))
        {
            _losses[actor.Id] = loss = random.Chance(0.2) ? random.Between(0.4, 0.85) : random.Between(0, 0.25);
        }

        return loss;
    }
}
