using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Tests.References;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Core.Tests.Numerics;

[Trait("Kind", "Kernel")]
public sealed class GaussianStateTests
{
    private readonly Normal _normal = new(new Random(1));

    /// <summary>Sizes and counts on both sides of every vector width and tile size.</summary>
    public static TheoryData<int, int> Sizes => new() { { 1, 1 }, { 4, 2 }, { 5, 5 }, { 7, 3 }, { 16, 8 }, { 17, 9 }, { 40, 31 }, { 78, 32 }, { 133, 20 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Propagation_of_the_leading_elements_matches_the_plain_product(int size, int leading)
    {
        var (state, plain) = Filters(size);
        var f = Matrix<double>.Build.DenseIdentity(size);
        f.SetSubMatrix(0, 0, Random(leading, leading));

        state.Propagate(f.SubMatrix(0, leading, 0, leading).ToRowMajorArray(), leading);
        plain.Covariance = f * plain.Covariance * f.Transpose();

        AssertSame(plain, state);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Scalar_update_matches_the_plain_filter(int size, int leading)
    {
        var (state, plain) = Filters(size);
        var h = Matrix<double>.Build.Dense(1, size);
        h.SetSubMatrix(0, 0, Random(1, leading));
        var row = h.ToRowMajorArray()[..leading];

        Assert.Equal((h * plain.Covariance * h.Transpose())[0, 0], state.VarianceOf(row), 1e-9);
        Assert.Equal(plain.Update(h, Vector<double>.Build.Dense([0.7]), Matrix<double>.Build.Dense(1, 1, 0.3)), state.Update(row, 0.7, 0.3), 1e-9);
        AssertSame(plain, state);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Batch_update_with_shared_noise_matches_the_plain_filter(int size, int count)
    {
        var (state, plain) = Filters(size);
        var (h, innovation) = (Random(count, size), Random(count, 1).Column(0));
        var batch = new MeasurementBatch(Enumerable.Repeat(double.NaN, MeasurementBatch.Room(size, count)).ToArray(), size, count);
        foreach (var (i, j, value) in h.EnumerateIndexed())
        {
            batch.Jacobian[j, i] = value;
            batch.Innovation(i) = innovation[i];
        }

        state.Project(batch);
        batch.AddSharedNoise(size - 1, 0.2);
        for (var i = 0; i < count; i++)
        {
            batch.Covariance[i, i] += 0.5 + i;
        }

        var noise = Matrix<double>.Build.DenseDiagonal(count, count, i => 0.5 + i) + 0.2 * h.Column(size - 1).OuterProduct(h.Column(size - 1));
        Assert.Equal(plain.Update(h, innovation, noise), state.Correct(batch), 1e-9);
        AssertSame(plain, state);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Decay_of_the_trailing_elements_matches_the_plain_product(int size, int trailing)
    {
        var (state, plain) = Filters(size);
        var f = Matrix<double>.Build.DenseDiagonal(size, size, i => i < size - trailing ? 1 : 0.9);

        state.Decay(size - trailing, 0.9, 0.2);
        plain.Mean = f * plain.Mean;
        plain.Covariance = f * plain.Covariance * f + Matrix<double>.Build.DenseDiagonal(size, size, i => i < size - trailing ? 0 : 0.2);

        AssertSame(plain, state);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Inflation_scales_only_the_trailing_block(int size, int trailing)
    {
        var (state, plain) = Filters(size);

        state.Inflate(size - trailing, 0.1, 1e9);
        plain.Covariance = plain.Covariance.MapIndexed((i, j, value) => Math.Min(i, j) < size - trailing ? value : 1.1 * value);

        AssertSame(plain, state);
    }

    [Fact]
    public void Inflation_stops_at_its_ceiling_and_keeps_the_covariance_definite()
    {
        var (state, _) = Filters(17);
        for (var i = 0; i < 200; i++)
        {
            state.Inflate(3, 0.1, 5);
        }

        Assert.All(Enumerable.Range(3, 14), i => Assert.Equal(5, state.Covariance(i, i), 1e-9));
        Assert.All(Matrix<double>.Build.Dense(17, 17, state.Covariance).Evd().EigenValues, value => Assert.True(value.Real > 0));
    }

    [Fact]
    public void A_product_of_mismatched_sizes_is_refused() => Assert.Throws<ArgumentException>(() =>
        MatrixKernels.AddProduct(new MatrixSpan(new double[64], 2, 3), 1, LeftFactor.Row([1, 2]), new MatrixSpan(new double[64], 2, 3)));

    private static void AssertSame(PlainKalman plain, GaussianState state)
    {
        var covariance = Matrix<double>.Build.Dense(state.Size, state.Size, state.Covariance);
        Assert.InRange((plain.Mean - Vector<double>.Build.Dense(state.Mean.ToArray())).L2Norm(), 0, 1e-9);
        Assert.InRange((plain.Covariance - covariance).FrobeniusNorm(), 0, 1e-9);
        Assert.True(covariance.IsSymmetric());
    }

    private Matrix<double> Random(int rows, int columns) => Matrix<double>.Build.Random(rows, columns, _normal);

    private (GaussianState State, PlainKalman Plain) Filters(int size)
    {
        var root = Random(size, size + 2);
        var plain = new PlainKalman(Random(size, 1).Column(0), root.TransposeAndMultiply(root) / size);
        var state = new GaussianState(size);
        plain.Mean.ToArray().CopyTo(state.Mean);
        foreach (var (i, j, value) in plain.Covariance.EnumerateIndexed())
        {
            state.SetCovariance(i, j, value);
        }

        return (state, plain);
    }
}
