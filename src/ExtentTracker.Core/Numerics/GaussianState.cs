using System.Numerics.Tensors;

namespace ExtentTracker.Core.Numerics;

/// <summary>The mean and covariance of a Kalman filter, updated in place.</summary>
internal sealed class GaussianState(int size)
{
    private readonly double[] _mean = new double[size];
    private readonly double[] _covariance = new double[size * size];
    private readonly double[] _scratch = new double[size * size];

    public int Size => size;

    public Span<double> Mean => _mean;

    public ref double this[int i] => ref _mean[i];

    public double Covariance(int i, int j) => _covariance[i * size + j];

    public void SetCovariance(int i, int j, double value) => _covariance[i * size + j] = _covariance[j * size + i] = value;

    public void AddCovariance(int i, int j, double value) => SetCovariance(i, j, Covariance(i, j) + value);

    public void Clear()
    {
        Array.Clear(_mean);
        Array.Clear(_covariance);
    }

    /// <summary>Restarts one element, independent of all others.</summary>
    public void Reset(int i, double mean, double variance)
    {
        _mean[i] = mean;
        for (var j = 0; j < size; j++)
        {
            SetCovariance(i, j, i == j ? variance : 0);
        }
    }

    /// <summary>P becomes F P F', where F is the row-major <paramref name="jacobian"/> on the first <paramref name="n"/> elements and identity on the rest.</summary>
    public void Propagate(ReadOnlySpan<double> jacobian, int n)
    {
        for (var i = 0; i < n; i++)
        {
            Combine(jacobian.Slice(i * n, n), _scratch.AsSpan(i * size, size));
        }

        for (var i = 0; i < n; i++)
        {
            for (var j = i; j < size; j++)
            {
                SetCovariance(i, j, j < n ? TensorPrimitives.Dot(_scratch.AsSpan(i * size, n), jacobian.Slice(j * n, n)) : _scratch[i * size + j]);
            }
        }
    }

    /// <summary>h P h', for a row h over the leading elements.</summary>
    public double VarianceOf(ReadOnlySpan<double> h)
    {
        var cross = _scratch.AsSpan(0, size);
        Combine(h, cross);
        return TensorPrimitives.Dot(cross[..h.Length], h);
    }

    /// <summary>One scalar measurement with Jacobian row <paramref name="h"/> over the leading elements. Returns its normalised innovation squared.</summary>
    public double Update(ReadOnlySpan<double> h, double innovation, double noiseVariance)
    {
        var total = VarianceOf(h) + noiseVariance;
        var root = _scratch.AsSpan(0, size);
        TensorPrimitives.Multiply(root, 1 / Math.Sqrt(total), root);
        TensorPrimitives.MultiplyAdd(root, innovation / Math.Sqrt(total), _mean, _mean);
        for (var i = 0; i < size; i++)
        {
            TensorPrimitives.MultiplyAdd(root, -root[i], Row(i), Row(i));
        }

        return innovation * innovation / total;
    }

    private Span<double> Row(int i) => _covariance.AsSpan(i * size, size);

    private void Combine(ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (var i = 0; i < weights.Length; i++)
        {
            if (weights[i] != 0)
            {
                TensorPrimitives.MultiplyAdd(Row(i), weights[i], result, result);
            }
        }
    }
}
