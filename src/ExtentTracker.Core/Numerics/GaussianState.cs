using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Numerics;

/// <summary>The mean and covariance of a Kalman filter, updated in place. The covariance stays exactly symmetric.</summary>
internal sealed class GaussianState(int size)
{
    private readonly int _stride = MatrixSpan.Padded(size);
    private readonly double[] _mean = new double[MatrixSpan.Padded(size)];
    private readonly ArraySegment<double> _covariance = MatrixSpan.Allocate(size, size);
    private readonly double[] _row = new double[MatrixSpan.Padded(size)];

    public int Size => size;

    public Span<double> Mean => _mean.AsSpan(0, size);

    private MatrixSpan Matrix => new(_covariance, size, size);

    public ref double this[int i] => ref _mean[i];

    [MethodImpl(Compile.Inline)]
    public double Covariance(int i, int j) => At(i, j);

    [MethodImpl(Compile.Inline)]
    public void SetCovariance(int i, int j, double value) => At(i, j) = At(j, i) = value;

    [MethodImpl(Compile.Inline)]
    public void AddCovariance(int i, int j, double value) => SetCovariance(i, j, Covariance(i, j) + value);

    /// <summary>The covariance of the elements <paramref name="first"/> and the next.</summary>
    public Sym2 PlanarCovariance(int first) => new(Covariance(first, first), Covariance(first, first + 1), Covariance(first + 1, first + 1));

    /// <summary>Sets the element <paramref name="first"/> and the next, and leaves their correlations with the others.</summary>
    public void SetPlanar(int first, Vec2 mean, Sym2 covariance)
    {
        (_mean[first], _mean[first + 1]) = mean;
        SetCovariance(first, first, covariance.Xx);
        SetCovariance(first, first + 1, covariance.Xy);
        SetCovariance(first + 1, first + 1, covariance.Yy);
    }

    /// <summary>White noise that adds <paramref name="variance"/> to a rate over one step, and what that does to its integral.</summary>
    public void AddRateNoise(int value, int rate, double variance, double seconds)
    {
        AddCovariance(value, value, variance * seconds * seconds / 3);
        AddCovariance(value, rate, variance * seconds / 2);
        AddCovariance(rate, rate, variance);
    }

    public void Clear()
    {
        Array.Clear(_mean);
        _covariance.AsSpan().Clear();
    }

    /// <summary>Takes over the first <paramref name="n"/> elements of another state.</summary>
    public void CopyLeading(GaussianState other, int n)
    {
        other._mean.AsSpan(0, n).CopyTo(_mean);
        for (var i = 0; i < n; i++)
        {
            other._covariance.AsSpan(i * other._stride, n).CopyTo(_covariance.AsSpan(i * _stride));
        }
    }

    /// <summary>Restarts one element, independent of all others.</summary>
    public void Reset(int i, double mean, double variance)
    {
        _mean[i] = mean;
        Matrix.Row(i).Clear();
        for (var j = 0; j < size; j++)
        {
            At(j, i) = i == j ? variance : 0;
        }
    }

    /// <summary>P becomes F P F', where F is the row-major <paramref name="jacobian"/> on the first <paramref name="n"/> elements and identity on the rest.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public void Propagate(ReadOnlySpan<double> jacobian, int n)
    {
        var f = new LeftFactor(jacobian, n, n, n, 1);
        var rows = new MatrixSpan(stackalloc double[n * _stride], n, size);
        rows.Values.Clear();
        MatrixKernels.AddProduct(rows, 1, f, Matrix.SliceRows(0, n));
        rows.Values.CopyTo(_covariance);
        MatrixKernels.Transpose(rows, Matrix.SliceColumns(0, n));

        // The corner now holds that of (F P)', so one more product finishes it.
        var corner = new MatrixSpan(rows.Values, n, n);
        corner.Values.Clear();
        MatrixKernels.AddProduct(corner, 1, f, Matrix.SliceRows(0, n).SliceColumns(0, n));
        MatrixKernels.Mirror(corner, Matrix.SliceRows(0, n).SliceColumns(0, n));
    }

    /// <summary>Multiplies the elements from <paramref name="first"/> on by a factor, and adds independent noise to each of them.</summary>
    public void Decay(int first, double factor, double noiseVariance)
    {
        _row.AsSpan().Fill(factor);
        _row.AsSpan(0, first).Fill(1);
        MatrixKernels.ScaleSymmetrically(Matrix, 0, _row);
        for (var i = first; i < size; i++)
        {
            _mean[i] *= factor;
            At(i, i) += noiseVariance;
        }
    }

    /// <summary>
    /// Adds <paramref name="share"/> of the covariance of the elements from <paramref name="first"/> on to itself, as process
    /// noise, and less where a variance would pass <paramref name="ceiling"/>.
    /// </summary>
    public void Inflate(int first, double share, double ceiling)
    {
        Array.Clear(_row);
        for (var i = first; i < size; i++)
        {
            _row[i] = Math.Sqrt(Math.Clamp(ceiling / Covariance(i, i) - 1, 0, share));
        }

        MatrixKernels.ScaleSymmetrically(Matrix, 1, _row);
    }

    /// <summary>h P h', for a row h over the leading elements.</summary>
    [MethodImpl(Compile.AtStart)]
    public double VarianceOf(ReadOnlySpan<double> h)
    {
        _row.AsSpan().Clear();
        MatrixKernels.AddProduct(new MatrixSpan(_row, 1, size), 1, LeftFactor.Row(h), Matrix.SliceRows(0, h.Length));
        var variance = 0.0;
        for (var i = 0; i < h.Length; i++)
        {
            variance += _row[i] * h[i];
        }

        return variance;
    }

    /// <summary>One scalar measurement with Jacobian row <paramref name="h"/> over the leading elements. Returns its normalised innovation squared.</summary>
    public double Update(ReadOnlySpan<double> h, double innovation, double noiseVariance)
    {
        var total = VarianceOf(h) + noiseVariance;
        CorrectByRow(innovation, total);
        return innovation * innovation / total;
    }

    /// <summary>As <see cref="Update"/>, but beyond a few deviations the innovation is trusted less and less, as under a Student's t.</summary>
    public double UpdateRobustly(ReadOnlySpan<double> h, double innovation, double noiseVariance)
    {
        var expected = VarianceOf(h);
        CorrectByRow(innovation, expected + Math.Max(noiseVariance, innovation * innovation / Outlier.SquaredDeviations - expected));
        return innovation * innovation / (expected + noiseVariance);
    }

    /// <summary>A direct measurement of one element.</summary>
    public void Measure(int element, double value, double noiseVariance)
    {
        Matrix.Row(element).CopyTo(_row);
        CorrectByRow(value - _mean[element], Covariance(element, element) + noiseVariance);
    }

    /// <summary>The first half of a batch update: fills in the covariance that the state alone gives the measurements.</summary>
    public void Project(in MeasurementBatch batch)
    {
        MatrixKernels.AddProduct(batch.Cross, 1, LeftFactor.Transposed(batch.Jacobian), Matrix);
        MatrixKernels.AddProduct(batch.Covariance, 1, LeftFactor.Of(batch.Cross), batch.Jacobian);
    }

    /// <summary>The second half of a batch update, which uses the batch up. Returns the normalised innovation squared of all its measurements.</summary>
    public double Correct(in MeasurementBatch batch)
    {
        MatrixKernels.Whiten(batch.Augmented);
        MatrixKernels.AddProduct(new MatrixSpan(_mean, 1, size), 1, LeftFactor.Column(batch.Augmented, batch.InnovationColumn), batch.Cross);
        MatrixKernels.AddProduct(Matrix, -1, LeftFactor.Transposed(batch.Cross), batch.Cross);
        var total = 0.0;
        for (var i = 0; i < batch.Count; i++)
        {
            total += batch.Innovation(i) * batch.Innovation(i);
        }

        return total;
    }

    [MethodImpl(Compile.Inline)]
    private ref double At(int i, int j) => ref _covariance.Array![_covariance.Offset + i * _stride + j];

    /// <summary>Finishes a scalar update whose h P is in <see cref="_row"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    private void CorrectByRow(double innovation, double innovationVariance)
    {
        var scale = 1 / Math.Sqrt(innovationVariance);
        Span<Vector<double>> row = _row.AsSpan().Vectors(), mean = _mean.AsSpan().Vectors();
        for (var i = 0; i < row.Length; i++)
        {
            row[i] *= scale;
            mean[i] += row[i] * (innovation * scale);
        }

        MatrixKernels.SubtractOuter(Matrix, _row);
    }
}
