using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros;

namespace ExtentTracker.Lab.Gathering;

/// <summary>Gathers the shape of every road user and mover, and hands each over once, when its object is gone.</summary>
internal sealed class ShapeGatherer(Action<LearnedShape> finished)
{
    private readonly Mesh _scratch = new();
    private Dictionary<long, Subject> _living = [], _next = [];

    public void Add(in ProcessedScan processed, ScanReturns returns)
    {
        foreach (var track in processed.Tracker.Tracks)
        {
            if (!track.IsOnEgo && (_living.Remove(track.Id, out var subject) || GrowingShape.IsWorthKeeping(track)))
            {
                subject = subject is null ? new(new(track, processed.Stamp), null)
                    : subject.Shape.Follows(track) ? subject
                    : new(new(track, processed.Stamp), subject.Best(track.Id));
                subject.Shape.Add(processed.Stamp, returns, _scratch);
                _next[track.Id] = subject;
            }
        }

        Finish();
        (_living, _next) = (_next, _living);
    }

    /// <summary>Hands over the shapes of those that are still there.</summary>
    public void Finish()
    {
        foreach (var (id, subject) in _living)
        {
            if (subject.Best(id) is { } shape)
            {
                finished(shape);
            }
        }

        _living.Clear();
    }

    /// <summary>An object whose body starts afresh keeps the best shape of its earlier generations.</summary>
    private sealed record Subject(GrowingShape Shape, LearnedShape? Earlier)
    {
        public LearnedShape? Best(long id) => Shape.Finish(id) is { } latest && latest.Returns.Length >= (Earlier?.Returns.Length ?? 0) ? latest : Earlier;
    }
}
