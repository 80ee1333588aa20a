using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Visibility;

/// <summary>One lidar's latest range image, the one before it, and a few spread over the last second.</summary>
internal sealed class ScanHistory
{
    /// <summary>The time between kept images, s.</summary>
    private const double Spacing = 0.28;

    private readonly RangeImage[] _kept = [new(), new(), new()];

    public RangeImage Current { get; private set; } = new();

    public RangeImage Previous { get; private set; } = new();

    /// <summary>Up to a second old, which is long enough for a slow walker to leave its own outline.</summary>
    public RangeImage Earlier => !double.IsNaN(_kept[2].Time) ? _kept[2] : !double.IsNaN(_kept[1].Time) ? _kept[1] : _kept[0];

    /// <summary>Whether the beams of <see cref="Earlier"/> went through a place, given about the sensor as it is now, and on by a margin.</summary>
    public bool WasFree(Vec3 place, double margin) => !double.IsNaN(Earlier.Time) && Earlier.Look(Current.Origin + place, margin) == Sight.Free;

    /// <summary>Whether they ended within a margin of such a place, and the latest beams go through it.</summary>
    public bool WasVacated(Vec3 place, double margin) =>
        !double.IsNaN(Earlier.Time) && Earlier.Look(Current.Origin + place, margin) == Sight.Occupied && Current.Look(Current.Origin + place, margin) == Sight.Free;

    /// <summary>Ages the images, and returns the one in which to record a new scan.</summary>
    public RangeImage Advance()
    {
        var spare = Previous;
        if (!double.IsNaN(spare.Time) && !(spare.Time - _kept[0].Time < Spacing))
        {
            (spare, _kept[2], _kept[1], _kept[0]) = (_kept[2], _kept[1], _kept[0], spare);
        }

        (Previous, Current) = (Current, spare);
        return Current;
    }

    public void Forget()
    {
        Current.Forget();
        Previous.Forget();
        Array.ForEach(_kept, static image => image.Forget());
    }
}
