using System.Numerics.Tensors;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.Rectangle;
using MathNet.Numerics.Distributions;
using static ExtentTracker.Core.Models.Rectangle.RearAxleMotion;

namespace ExtentTracker.Core.Models.RectangleRbpf;

/// <summary>Weighted hypotheses on a box's motion.</summary>
internal sealed class ParticleSet
{
    // A seeded stream of standard normal draws, read in a circle, so that a restart needs no new generator.
    private static readonly double[] Draws = [.. Normal.Samples(new Random(1), 0, 1).Take(8191)];

    private readonly RectangleBelief _merged;
    private readonly double[] _logWeights, _weights;
    private RectangleBelief[] _particles, _spare;
    private int _cursor;
    private bool _changed;

    public ParticleSet(TrackerOptions options)
    {
        var count = options.Rectangle.Particles;
        _merged = new(options);
        _particles = [.. Enumerable.Range(0, count).Select(_ => new RectangleBelief(options))];
        _spare = [.. Enumerable.Range(0, count).Select(_ => new RectangleBelief(options))];
        (_logWeights, _weights) = (new double[count], new double[count]);
    }

    /// <summary>The Gaussian with the mean and covariance of the whole set. It holds until the particles are edited.</summary>
    public RectangleBelief Merged
    {
        get
        {
            if (_changed)
            {
                Merge();
                _changed = false;
            }

            return _merged;
        }
    }

    public double EffectiveSize => 1 / TensorPrimitives.SumOfSquares(Weights());

    public void Start(in Estimate from)
    {
        foreach (var particle in Edit())
        {
            particle.Start(from);
        }

        Array.Clear(_logWeights);
        _cursor = 0;
    }

    public ReadOnlySpan<RectangleBelief> Edit()
    {
        _changed = true;
        return _particles;
    }

    /// <summary>Multiplies a particle's weight by the Gaussian likelihood of a sum of normalised innovations squared.</summary>
    public void Weigh(int particle, double misfits)
    {
        _logWeights[particle] -= misfits / 2;
        _changed = true;
    }

    /// <summary>
    /// Draws each particle's speed and turn rate. The paper draws with their covariance and then also predicts with it
    /// in (16), counting it twice. Here half is drawn and half stays in the particle, so the set keeps its covariance.
    /// </summary>
    public void DrawMotion()
    {
        // In opposite pairs, which leaves the mean where it was.
        var (particles, draw) = (_particles, default(Vec2));
        for (var i = 0; i < particles.Length; i++)
        {
            draw = i % 2 == 0 ? new(NextDraw(), NextDraw()) : -draw;
            Draw(particles[i], Speed, draw.X);
            Draw(particles[i], YawRate, draw.Y);
        }

        _changed = true;
    }

    /// <summary>Systematic resampling, only when fewer than half the particles count. Returns whether it was needed.</summary>
    public bool ResampleIfDegenerate()
    {
        if (EffectiveSize >= _particles.Length / 2.0)
        {
            return false;
        }

        var (source, reached, offset) = (0, _weights[0], Normal.CDF(0, 1, NextDraw()));
        for (var i = 0; i < _spare.Length; i++)
        {
            while (reached < (i + offset) / _spare.Length && source < _weights.Length - 1)
            {
                reached += _weights[++source];
            }

            _spare[i].CopyFrom(_particles[source]);
        }

        (_particles, _spare, _changed) = (_spare, _particles, true);
        Array.Clear(_logWeights);
        return true;
    }

    // Conditions on a made-up measurement that is as noisy as the element is uncertain, drawn from its own prediction.
    private static void Draw(RectangleBelief particle, int element, double draw)
    {
        Span<double> row = stackalloc double[Dimension];
        row[element] = 1;
        var variance = particle.State.Covariance(element, element);
        particle.Correct(row, draw * Math.Sqrt(2 * variance), variance);
    }

    private double NextDraw() => Draws[_cursor = (_cursor + 1) % Draws.Length];

    private ReadOnlySpan<double> Weights()
    {
        TensorPrimitives.Subtract(_logWeights, TensorPrimitives.Max<double>(_logWeights), _weights);
        TensorPrimitives.SoftMax<double>(_weights, _weights);
        return _weights;
    }

    // Moments are taken about the heaviest particle, which keeps their digits at UTM coordinates.
    private void Merge()
    {
        var weights = Weights();
        var best = _particles[TensorPrimitives.IndexOfMax(weights)];
        Span<double> offset = stackalloc double[Dimension], mean = stackalloc double[Dimension], squares = stackalloc double[Dimension * Dimension];
        for (var n = 0; n < weights.Length; n++)
        {
            var state = _particles[n].State;
            for (var i = 0; i < Dimension; i++)
            {
                offset[i] = state[i] - best.State[i];
                mean[i] += weights[n] * offset[i];
                for (var j = 0; j <= i; j++)
                {
                    squares[i * Dimension + j] += weights[n] * (state.Covariance(i, j) + offset[i] * offset[j]);
                }
            }
        }

        _merged.CopyFrom(best);
        for (var i = 0; i < Dimension; i++)
        {
            _merged.State[i] += mean[i];
            for (var j = 0; j <= i; j++)
            {
                _merged.State.SetCovariance(i, j, squares[i * Dimension + j] - mean[i] * mean[j]);
            }
        }
    }
}
