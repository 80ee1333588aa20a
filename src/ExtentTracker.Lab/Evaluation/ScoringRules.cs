namespace ExtentTracker.Lab.Evaluation;

/// <summary>Which labels count. A track on any other label is neither right nor wrong.</summary>
/// <param name="Reach">From the ego, m.</param>
/// <param name="MinPoints">Returns on the label.</param>
internal sealed record ScoringRules(double Reach = 40, int MinPoints = 10)
{
    public bool Counts(ObjectBox label, LabelledArea? area) => InReach(label, area) && (label.Points ?? MinPoints) >= MinPoints;

    /// <summary>Whether a road user at this track's place would have had a label.</summary>
    public bool Covers(ObjectBox track, LabelledArea? area) => InReach(track, area) && (area?.Contains(track) ?? true);

    private bool InReach(ObjectBox box, LabelledArea? area) => area is null || area.RangeOf(box) <= Reach;
}
