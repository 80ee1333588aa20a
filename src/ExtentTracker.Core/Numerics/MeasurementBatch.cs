namespace ExtentTracker.Core.Numerics;

/// <summary>
/// Scalar measurements that update a <see cref="GaussianState"/> together, in the caller's memory. Fill
/// <see cref="Jacobian"/> and the innovations, let the state project itself, add the noise, and let the state correct itself.
/// </summary>
internal readonly ref struct MeasurementBatch
{
    /// <param name="memory">At least <see cref="Room"/> numbers, which are cleared.</param>
    /// <param name="stateSize">The size of the state.</param>
    /// <param name="count">The number of measurements; beyond about 32, several batches are cheaper than one.</param>
    public MeasurementBatch(Span<double> memory, int stateSize, int count)
    {
        memory[..Room(stateSize, count)].Clear();
        Jacobian = new MatrixSpan(memory, stateSize, count);
        Augmented = new MatrixSpan(memory[(stateSize * Jacobian.Stride)..], count, Width(stateSize, count));
    }

    public int Count => Jacobian.Columns;

    /// <summary>H transposed: a row for each element of the state, a column for each measurement.</summary>
    public MatrixSpan Jacobian { get; }

    /// <summary>H P H' once the state has projected itself. The caller adds the noise to it.</summary>
    public MatrixSpan Covariance => Augmented.SliceColumns(0, Count);

    /// <summary>H P.</summary>
    internal MatrixSpan Cross => Augmented.SliceColumns(Jacobian.Stride, Jacobian.Rows);

    /// <summary>The covariance, H P and the innovations side by side, so that one elimination serves all three.</summary>
    internal MatrixSpan Augmented { get; }

    internal int InnovationColumn => Augmented.Columns - 1;

    public static int Room(int stateSize, int count) => stateSize * MatrixSpan.Padded(count) + count * MatrixSpan.Padded(Width(stateSize, count));

    public ref double Innovation(int i) => ref Augmented[i, InnovationColumn];

    /// <summary>Adds an error that all measurements share: they see one element of the state as if it were off by so much.</summary>
    public void AddSharedNoise(int element, double variance)
    {
        var row = Jacobian.SliceRows(element, 1);
        MatrixKernels.AddProduct(Covariance, variance, LeftFactor.Transposed(row), row);
    }

    private static int Width(int stateSize, int count) => MatrixSpan.Padded(count) + MatrixSpan.Padded(stateSize) + 1;
}
