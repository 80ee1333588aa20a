using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tracking;

/// <summary>Keeps the models that no track is using, so that a warm tracker allocates none.</summary>
internal sealed class ModelPool
{
    private readonly Dictionary<ModelKind, Stack<IShapeModel>> _idle = ModelKind.All.ToDictionary(kind => kind, _ => new Stack<IShapeModel>(1024));
    private readonly TrackerOptions _options;
    private long _restarts;

    public ModelPool(TrackerOptions options)
    {
        _options = options;
        foreach (var kind in ModelKind.UsedBy(options))
        {
            // As many as half a millisecond would run, since few scenes ask for more.
            for (var i = 0; i < Math.Clamp(500 / kind.Cost, 16, 768); i++)
            {
                Return(kind, kind.Create(options));
            }
        }
    }

    /// <summary>How many diverged filters have been restarted.</summary>
    public long Restarts => Interlocked.Read(ref _restarts);

    public void CountRestart() => Interlocked.Increment(ref _restarts);

    public void ClearRestarts() => Interlocked.Exchange(ref _restarts, 0);

    public IShapeModel Rent(ModelKind kind) => _idle[kind].TryPop(out var model) ? model : kind.Create(_options);

    public void Return(ModelKind kind, IShapeModel model) => _idle[kind].Push(model);
}
