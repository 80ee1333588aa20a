using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tracking;

/// <summary>Keeps the models that no track is using, so that a warm tracker allocates none.</summary>
internal sealed class ModelPool(TrackerOptions options)
{
    private readonly Dictionary<ModelKind, Stack<IShapeModel>> _idle = ModelKind.All.ToDictionary(kind => kind, _ => new Stack<IShapeModel>());

    /// <summary>How many diverged filters have been restarted.</summary>
    public long Restarts { get; set; }

    public IShapeModel Rent(ModelKind kind) => _idle[kind].TryPop(out var model) ? model : kind.Create(options);

    public void Return(ModelKind kind, IShapeModel model) => _idle[kind].Push(model);
}
