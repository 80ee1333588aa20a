using ExtentTracker.Core.Models;
using ExtentTracker.Lab.Metrics;

namespace ExtentTracker.Benchmarks;

/// <summary>Prints each model's 3D IoU beside its box's, on vehicles seen in passing.</summary>
internal static class ShapeTable
{
    private const int Seeds = 3;

    public static int Print(string[] models)
    {
        Console.WriteLine($"3D IoU with the true body, as mesh / box. {Seeds} seeds, a parked and an oncoming vehicle, 0, 5 and 10 m after passing.\n");
        Console.WriteLine($"| model | {string.Join(" | ", ShapeComparison.Vehicles.Select(vehicle => vehicle.Name))} | mean |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        List<ShapeScores> scores = [];
        foreach (var model in models.Length > 0 ? models : [.. ModelKind.All.Select(kind => kind.Name), "auto"])
        {
            scores = [.. ShapeComparison.Vehicles.Select(vehicle => ShapeComparison.Measure(model, vehicle.Shape, Seeds))];
            var cells = scores.Select(s => $"{s.Mesh:F3} / {s.Box:F3}");
            Console.WriteLine($"| {model} | {string.Join(" | ", cells)} | {scores.Average(s => s.Mesh):F3} / {scores.Average(s => s.Box):F3} |");
        }

        Console.WriteLine($"| the true box | {string.Join(" | ", scores.Select(s => $"{s.TrueBox:F3}"))} | {scores.Average(s => s.TrueBox):F3} |");
        return 0;
    }
}
