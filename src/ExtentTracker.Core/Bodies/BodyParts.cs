using ExtentTracker.Core.Models;
using ExtentTracker.Core.Surfaces;

namespace ExtentTracker.Core.Bodies;

/// <summary>Keeps the models and surface memories that no body is using, so that a warm tracker allocates none. For one thread.</summary>
internal sealed class BodyParts
{
    /// <summary>What is made ready under a small budget or none.</summary>
    private const int LeastMicroseconds = 500, Fewest = 16;

    private readonly Dictionary<ModelKind, Stack<IShapeModel>> _models = ModelKind.All.ToDictionary(kind => kind, _ => new Stack<IShapeModel>(1024));
    private readonly Stack<SurfaceMemory> _memories = new(4096);

    /// <param name="options">What the models are made with.</param>
    /// <param name="bodies">For how many bodies parts are made in advance.</param>
    public BodyParts(TrackerOptions options, int bodies = 0)
    {
        Options = options;

        // Making a model costs several times what running it does, so there are as many as the budget can grant.
        var microseconds = Math.Max(1000 * options.Priority.Budget, LeastMicroseconds);
        foreach (var kind in ModelKind.UsedBy(options))
        {
            for (var i = 0; i < Math.Min(Math.Max(microseconds / kind.WholeCost, Fewest), bodies); i++)
            {
                Return(kind, kind.Create(options));
            }
        }

        for (var i = 0; i < bodies; i++)
        {
            Return(new SurfaceMemory());
        }
    }

    public TrackerOptions Options { get; }

    public IShapeModel Rent(ModelKind kind) => _models.TryGetValue(kind, out var spare) && spare.TryPop(out var model) ? model : kind.Create(Options);

    public SurfaceMemory RentMemory() => _memories.TryPop(out var memory) ? memory : new();

    public void Return(ModelKind kind, IShapeModel model) => _models[kind].Push(model);

    public void Return(SurfaceMemory memory)
    {
        memory.Clear();
        _memories.Push(memory);
    }
}
