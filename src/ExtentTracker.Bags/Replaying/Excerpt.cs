using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;

namespace ExtentTracker.Bags.Replaying;

/// <summary>The part of a bag that is to be tracked; by default all of it.</summary>
internal sealed record Excerpt
{
    /// <summary>Sensor topics. Without any, they are chosen from the bag.</summary>
    public IReadOnlyList<string> Topics { get; init; } = [];

    /// <summary>After the bag's first message, s.</summary>
    public double Start { get; init; }

    /// <summary>Seconds.</summary>
    public double Duration { get; init; } = double.PositiveInfinity;

    /// <summary>The log times from the start up to, but without, the end.</summary>
    /// <exception cref="InputException">The bag ends before the start.</exception>
    public TimeRange TimesIn(Bag bag)
    {
        var length = (bag.EndTime - bag.StartTime) / 1e9;
        if (Start > length)
        {
            throw new InputException(FormattableString.Invariant($"{bag.Path} is {length:0.000} s long, so nothing is left after --start {Start}. It counts from the bag's first message."));
        }

        return new(Start > 0 ? LogTime(Start) : long.MinValue, Start + Duration <= length ? LogTime(Start + Duration) - 1 : long.MaxValue);

        long LogTime(double seconds) => bag.StartTime + (long)Math.Round(seconds * 1e9);
    }
}
