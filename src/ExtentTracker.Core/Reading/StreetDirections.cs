using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Reading;

/// <summary>The direction in which vehicles probably lie at some place, and how sure that is, from 0 to 1.</summary>
internal readonly record struct StreetDirection(double Yaw, double Confidence);

/// <summary>
/// Vehicles queue and park parallel to their neighbours, and mostly to the ego. So those that are seen well lend their
/// direction to those of which only a corner or a roof shows.
/// </summary>
internal sealed class StreetDirections
{
    private const int Side = 64;

    /// <summary>A vehicle's say reaches about one and a half squares of this size, m.</summary>
    private const double Square = 7;

    /// <summary>The ego's say, anywhere, against one neighbour's.</summary>
    public const double EgoWeight = 0.35;

    /// <summary>How long a vehicle's say lasts, s. The grid wraps around no sooner than that at any road speed.</summary>
    private const double Lasts = 6;

    /// <summary>The weight of one sighting, so that a square holds the mean of about the last ten.</summary>
    private const double Gain = 0.1;

    // Directions are averaged at twice their angle, so that front and back agree.
    private readonly (Vec2 Doubled, double Time)[] _squares = new (Vec2, double)[Side * Side];
    private double _egoYaw, _time;

    public void Begin(double time, double egoYaw) => (_time, _egoYaw) = (time, egoYaw);

    public void Clear() => Array.Clear(_squares);

    public void Add(Vec2 position, double yaw)
    {
        var doubled = Vec2.FromAngle(2 * yaw);
        for (var i = 0; i < 9; i++)
        {
            ref var square = ref SquareAt(position + new Vec2(i % 3 - 1, i / 3 - 1) * Square);
            square = (square.Doubled != default && _time - square.Time < Lasts ? square.Doubled * (1 - Gain) + doubled * Gain : doubled, _time);
        }
    }

    public StreetDirection At(Vec2 position)
    {
        var (doubled, time) = SquareAt(position);
        return _time - time < Lasts && doubled.Length is > EgoWeight and var agreement ? new(doubled.Angle / 2, agreement) : new(_egoYaw, EgoWeight);
    }

    private ref (Vec2 Doubled, double Time) SquareAt(Vec2 position) =>
        ref _squares[((int)Math.Floor(position.Y / Square) & (Side - 1)) * Side + ((int)Math.Floor(position.X / Square) & (Side - 1))];
}
