using System.Numerics.Tensors;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.Rectangle;
using ExtentTracker.Core.Motion;
using static ExtentTracker.Core.Models.Rectangle.RectangleBelief;

namespace ExtentTracker.Core.Models.RectangleRbpf;

/// <summary>Weighted hypotheses on a rectangle's speed and turn rate.</summary>
internal sealed class ParticleSet(int count)
{
    private readonly Vec2[] _draws = StandardDraws(count);
    private readonly RectangleBelief[] _particles = [.. Enumerable.Range(0, count).Select(_ => new RectangleBelief())];
    private readonly double[] _weights = new double[count];

    /// <summary>
    /// Draws each particle's speed and turn rate. The paper draws with their covariance and then also predicts with it
    /// in (16), counting it twice. Here half is drawn and half stays in the particle, so the set keeps its covariance.
    /// </summary>
    public ReadOnlySpan<RectangleBelief> DrawFrom(RectangleBelief belief)
    {
        var axis = Vec2.FromAngle(belief.State[Kinematics.Yaw]);
        for (var i = 0; i < _particles.Length; i++)
        {
            _particles[i].CopyFrom(belief);
            Draw(_particles[i], [0, 0, axis.X, axis.Y], _draws[i].X);
            Draw(_particles[i], [0, 0, 0, 0, 0, 1], _draws[i].Y);
        }

        Array.Clear(_weights);
        return _particles;
    }

    /// <summary>Multiplies a particle's weight by the Gaussian likelihood of a sum of normalised innovations squared.</summary>
    public void Weigh(int particle, double misfits) => _weights[particle] -= misfits / 2;

    /// <summary>Writes the mean and covariance of the whole set, which uses it up.</summary>
    public void MergeInto(RectangleBelief belief)
    {
        // Moments are taken about the heaviest particle, which keeps their digits at UTM coordinates.
        var heaviest = Math.Max(TensorPrimitives.IndexOfMax<double>(_weights), 0);
        var best = _particles[heaviest];
        TensorPrimitives.Subtract(_weights, _weights[heaviest], _weights);
        TensorPrimitives.SoftMax<double>(_weights, _weights);
        Span<double> offset = stackalloc double[Dimension], mean = stackalloc double[Dimension], squares = stackalloc double[Dimension * Dimension];
        for (var n = 0; n < _weights.Length; n++)
        {
            var state = _particles[n].State;
            for (var i = 0; i < Dimension; i++)
            {
                offset[i] = state[i] - best.State[i];
                mean[i] += _weights[n] * offset[i];
                for (var j = 0; j <= i; j++)
                {
                    squares[i * Dimension + j] += _weights[n] * (state.Covariance(i, j) + offset[i] * offset[j]);
                }
            }
        }

        belief.CopyFrom(best);
        for (var i = 0; i < Dimension; i++)
        {
            belief.State[i] += mean[i];
            for (var j = 0; j <= i; j++)
            {
                belief.State.SetCovariance(i, j, squares[i * Dimension + j] - mean[i] * mean[j]);
            }
        }
    }

    /// <summary>Conditions on a made-up measurement that is as noisy as the quantity is uncertain, drawn from its own prediction.</summary>
    private static void Draw(RectangleBelief particle, ReadOnlySpan<double> row, double draw)
    {
        var variance = particle.State.VarianceOf(row);
        particle.State.Update(row, draw * Math.Sqrt(2 * variance), variance);
    }

    /// <summary>A standard normal in two dimensions, as opposite pairs on a golden-angle spiral: random draws would add their own noise to each scan.</summary>
    private static Vec2[] StandardDraws(int count)
    {
        var (pairs, goldenAngle) = (count / 2, Math.PI * (3 - Math.Sqrt(5)));
        Vec2[] half = [.. Enumerable.Range(0, pairs).Select(i => Vec2.FromAngle(Math.PI / 4 + i * goldenAngle) * Math.Sqrt(-2 * Math.Log((i + 0.5) / pairs)))];
        var spread = new Vec2(Math.Sqrt(half.Sum(draw => 2 * draw.X * draw.X) / count), Math.Sqrt(half.Sum(draw => 2 * draw.Y * draw.Y) / count));
        half = Array.ConvertAll(half, draw => new Vec2(draw.X / spread.X, draw.Y / spread.Y));
        return [.. half, .. half.Select(draw => -draw), .. new Vec2[count % 2]];
    }
}
