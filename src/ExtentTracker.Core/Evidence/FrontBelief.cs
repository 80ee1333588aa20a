namespace ExtentTracker.Core.Evidence;

/// <summary>Which end of the box is the front. Road users mostly go forwards, and reverse only slowly and not far.</summary>
internal struct FrontBelief
{
    /// <summary>Faster than this is hardly ever reversing, m/s.</summary>
    private const double ReversingSpeed = 3;

    /// <summary>Metres of travel that settle the matter, and the most that are remembered.</summary>
    private const double Enough = 1, Most = 8;

    private double _travel;

    public bool IsKnown { get; private set; }

    /// <summary>Whether the front lies along the box's negative x axis.</summary>
    public bool IsBehind { get; private set; }

    public void Observe(double speedAlongAxis, double seconds)
    {
        var weight = Math.Abs(speedAlongAxis) > ReversingSpeed ? 6 : IsKnown && speedAlongAxis < 0 != IsBehind ? 0.3 : 1;
        _travel = Math.Clamp(_travel + weight * speedAlongAxis * seconds, -Most, Most);
        if (Math.Abs(_travel) > Enough)
        {
            (IsKnown, IsBehind) = (true, _travel < 0);
        }
    }
}
