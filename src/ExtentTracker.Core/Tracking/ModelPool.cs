using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Tracking;

/// <summary>Keeps the models that no track is using, so that a warm tracker allocates none.</summary>
internal sealed class ModelPool
{
    /// <summary>What is made ready under a small budget or none.</summary>
    private const int LeastMicroseconds = 500, Fewest = 16;

    private readonly Dictionary<ModelKind, Stack<IShapeModel>> _idle = ModelKind.All.ToDictionary(kind => kind, _ => new Stack<IShapeModel>(1024));
    private readonly TrackerOptions _options;
    private long _restarts;

    public ModelPool(TrackerOptions options)
    {
        _options = options;

        // Making a model costs several times what running it does, so there are as many as the budget can grant.
        var microseconds = Math.Max(1000 * options.Priority.Budget, LeastMicroseconds);
        foreach (var kind in ModelKind.UsedBy(options))
        {
            for (var i = 0; i < Math.Min(Math.Clamp(microseconds / kind.Cost, Fewest, TrackList.Ready), options.MaxTracks); i++)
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
