namespace ExtentTracker.Lab.Evaluation;

/// <summary>
/// Luiten and others, HOTA: A Higher Order Metric for Evaluating Multi-Object Tracking. Similarity is the boxes' IoU in the
/// ground plane, and each figure is the mean over the thresholds 0.05, 0.10 and so on to 0.95.
/// </summary>
internal sealed class Hota
{
    private const int Thresholds = 19;
    private readonly double[] _truePositives = new double[Thresholds], _association = new double[Thresholds];
    private int _boxes;

    public double? Value => OverThresholds(k => Math.Sqrt(Detection(k) * Association(k)));

    public double? DetectionAccuracy => OverThresholds(Detection);

    public double? AssociationAccuracy => OverThresholds(Association);

    public void AddSequence(IReadOnlyList<Comparison> frames)
    {
        var labelLives = frames.SelectMany(frame => frame.Labels).CountBy(box => box.Id).ToDictionary();
        var trackLives = frames.SelectMany(frame => frame.Tracks).CountBy(box => box.Id).ToDictionary();
        _boxes += labelLives.Values.Sum() + trackLives.Values.Sum();

        // Within a scan, pairs are chosen that overlap well and also go together over the whole sequence.
        var overlaps = frames.Select(Overlaps).ToList();
        var together = overlaps.SelectMany(Shares).AggregateBy(share => share.Ids, 0.0, (sum, share) => sum + share.Value).ToDictionary();
        var chosen = frames.Zip(overlaps).SelectMany(scan =>
        {
            var (frame, iou) = scan;
            return frame.BestPairs((i, j) => iou.TryGetValue(Ids(i, j), out var value) ? value * Jaccard(Ids(i, j), together[Ids(i, j)]) : 0)
                .Select(pair => (Ids: Ids(pair.Label, pair.Track), Iou: iou[Ids(pair.Label, pair.Track)]));

            (long, long) Ids(int i, int j) => (frame.Labels[i].Id, frame.Tracks[j].Id);
        }).ToList();

        for (var k = 0; k < Thresholds; k++)
        {
            var threshold = (k + 1) / (Thresholds + 1.0) - 1e-6;
            foreach (var (ids, count) in chosen.Where(pair => pair.Iou >= threshold).CountBy(pair => pair.Ids))
            {
                _truePositives[k] += count;
                _association[k] += count * Jaccard(ids, count);
            }
        }

        double Jaccard((long Label, long Track) ids, double shared) => shared / (labelLives[ids.Label] + trackLives[ids.Track] - shared);
    }

    private static Dictionary<(long Label, long Track), double> Overlaps(Comparison frame) => (
        from label in frame.Labels
        from track in frame.Tracks
        let iou = label.Iou(track)
        where iou > 0
        select ((label.Id, track.Id), iou)).ToDictionary();

    /// <summary>Each overlap as a share of all that involve its label or its track.</summary>
    private static IEnumerable<((long Label, long Track) Ids, double Value)> Shares(Dictionary<(long Label, long Track), double> overlaps)
    {
        var ofLabel = overlaps.ToLookup(overlap => overlap.Key.Label, overlap => overlap.Value);
        var ofTrack = overlaps.ToLookup(overlap => overlap.Key.Track, overlap => overlap.Value);
        return overlaps.Select(overlap => (overlap.Key, overlap.Value / (ofLabel[overlap.Key.Label].Sum() + ofTrack[overlap.Key.Track].Sum() - overlap.Value)));
    }

    private double Detection(int k) => _truePositives[k] / (_boxes - _truePositives[k]);

    private double Association(int k) => Figure.Ratio(_association[k], _truePositives[k]) ?? 0;

    private double? OverThresholds(Func<int, double> figure) => _boxes > 0 ? Enumerable.Range(0, Thresholds).Average(figure) : null;
}
