using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;

namespace ExtentTracker.Core.Priority;

/// <summary>Gives every track its mode and model: what its relevance asks for, as far as the compute budget reaches.</summary>
internal sealed class Scheduler
{
    // Against chatter at the budget's edge, a demoted track ranks this much lower, and rises only into this share of the budget.
    private const double Handicap = 0.85, Headroom = 0.9;

    private readonly EgoPath _ego = new();
    private readonly List<(double Rank, int Index)> _queue = new(1024);
    private readonly int[] _interestClasses;
    private Policy _policy;

    /// <param name="options">Refused with an <see cref="InputException"/> when they name an unknown model or class.</param>
    /// <param name="classes">The names behind <see cref="Attention.ClassProbabilities"/>.</param>
    public Scheduler(TrackerOptions options, IReadOnlyList<string> classes)
    {
        _policy = new(options);
        _interestClasses = [.. options.Priority.InterestClasses.Where(name => name.Length > 0).Select(name => IndexOf(name, classes)).Distinct()];
    }

    /// <summary>The modelled cost of the models granted by the latest update, microseconds.</summary>
    public double Cost { get; private set; }

    /// <summary>The model for every track under the latest options; null when they are chosen by mode.</summary>
    public ModelKind? Forced => _policy.Forced;

    /// <summary>Assesses all tracks at <paramref name="time"/>, s. The pose and twist are those of the ego's base frame.</summary>
    public void Update(ReadOnlySpan<Attention> tracks, double time, in Pose egoPose, in Twist egoTwist, TrackerOptions options)
    {
        if (!ReferenceEquals(options, _policy.Options))
        {
            _policy = new(options);
        }

        _ego.Set(egoPose, egoTwist, options);
        _queue.Clear();
        _queue.EnsureCapacity(tracks.Length);
        Cost = 0;
        var limited = options.Priority.Budget > 0 && _policy.Forced is null;
        for (var i = 0; i < tracks.Length; i++)
        {
            var track = tracks[i];
            track.Assess(time, _ego, _policy, _interestClasses);
            if (limited && !track.IsAtRisk && Surcharge(track, track.Wanted) > 0)
            {
                _queue.Add((-track.Relevance * (track.IsDemoted ? Handicap : 1), i));
                Cost += _policy.ModelFor(TrackMode.Vista, track.Build).WholeCost;
            }
            else
            {
                track.Grant(track.Wanted, time, _policy);
                Cost += track.Model.WholeCost;
            }
        }

        Share(tracks, time, options.Priority);
    }

    private static int IndexOf(string name, IReadOnlyList<string> classes) =>
        classes.ToList().FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
            : throw new InputException($"priority.interest_classes names '{name}', which is no class. Choose from: {string.Join(", ", classes)}.");

    // Serves the most relevant first. Once one is refused a mode, so is every track after it.
    private void Share(ReadOnlySpan<Attention> tracks, double time, PriorityOptions options)
    {
        var (budget, ceiling) = (options.Budget * 1000, TrackMode.Personal);
        var queue = CollectionsMarshal.AsSpan(_queue);
        queue.Sort();
        foreach (var (_, index) in queue)
        {
            var track = tracks[index];
            var mode = Lower(Lower(track.Wanted, ceiling), track.IsDemoted && time - track.DemotedAt < options.Hold ? track.Mode : TrackMode.Personal);
            while (mode > TrackMode.Vista && Cost + Surcharge(track, mode) > budget * (track.IsDemoted && mode > track.Mode ? Headroom : 1))
            {
                ceiling = --mode;
            }

            Cost += Surcharge(track, mode);
            track.Grant(mode, time, _policy);
        }
    }

    private static TrackMode Lower(TrackMode a, TrackMode b) => a < b ? a : b;

    private double Surcharge(Attention track, TrackMode mode) =>
        _policy.ModelFor(mode, track.Build).WholeCost - _policy.ModelFor(TrackMode.Vista, track.Build).WholeCost;
}
