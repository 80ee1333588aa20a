namespace ExtentTracker.Core.Evidence;

/// <summary>Which end of the box is the front. Road users mostly go forwards, and reverse only slowly and not far.</summary>
internal struct FrontBelief
{
    /// <summary>Faster than this is hardly ever reversing, m/s.</summary>
    private const double ReversingSpeed = 3;

    /// <summary>Metres of travel that settle the matter, and the most that are remembered.</summary>
    private const double Enough = 1, Most = 8;

    /// <summary>What a metre counts for when it is too fast for reversing, and when it is slow and against the known front.</summary>
    private const double FastWeight = 6, ReversingWeight = 0.3;

    private double _travel;

    public bool IsKnown { get; private set; }

    /// <summary>Whether the front lies along the box's negative x axis.</summary>
    public bool IsBehind { get; private set; }

    public void Observe(double speedAlongAxis, double seconds)
    {
        var seemsToReverse = IsKnown && speedAlongAxis < 0 != IsBehind;
        var weight = Math.Abs(speedAlongAxis) > ReversingSpeed ? FastWeight : seemsToReverse ? ReversingWeight : 1;
        _travel = Math.Clamp(_travel + weight * speedAlongAxis * seconds, -Most, Most);
        if (Math.Abs(_travel) > Enough)
        {
            (IsKnown, IsBehind) = (true, _travel < 0);
        }
    }
}
