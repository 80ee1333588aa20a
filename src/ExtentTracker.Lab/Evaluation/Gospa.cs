namespace ExtentTracker.Lab.Evaluation;

/// <summary>
/// Rahmathullah, Garcia-Fernandez and Svensson, Generalized Optimal Sub-Pattern Assignment Metric, between centres in the
/// ground plane, with p = 2 and alpha = 2. Each figure is a root mean square over scans, in m, so the parts' squares add up to the whole's.
/// </summary>
internal sealed class Gospa
{
    /// <summary>The cut-off distance c, m.</summary>
    private const double CutOff = 2;
    private const double Unpaired = CutOff * CutOff / 2;
    private double _localisation, _missed, _false;
    private int _frames;

    public double? Value => Root(_localisation + _missed + _false);

    public double? Localisation => Root(_localisation);

    public double? Missed => Root(_missed);

    public double? False => Root(_false);

    public void AddSequence(IEnumerable<Comparison> frames)
    {
        foreach (var frame in frames)
        {
            var pairs = frame.BestPairs((i, j) => 2 * Unpaired - Square(i, j));
            _localisation += pairs.Sum(pair => Square(pair.Label, pair.Track));
            _missed += Unpaired * (frame.Labels.Count - pairs.Count);
            _false += Unpaired * (frame.Tracks.Count - pairs.Count);
            _frames++;

            double Square(int i, int j) => (frame.Labels[i].Centre - frame.Tracks[j].Centre).Xy.LengthSquared;
        }
    }

    private double? Root(double sum) => _frames > 0 ? Math.Sqrt(sum / _frames) : null;
}
