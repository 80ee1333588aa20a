using System.Runtime.CompilerServices;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>Residuals that were linearised at one state, gathered on the caller's stack for one stacked update.</summary>
internal ref struct Residuals(GaussianState state, Span<double> room)
{
    /// <summary>The squared deviations beyond which a residual is trusted less and less, as under a Student's t.</summary>
    private const double Outlying = 4;

    private readonly Span<double> _room = room;
    private int _count;

    /// <summary>Where the Jacobian of the next residual is written before it is added.</summary>
    public readonly Span<double> NextRow => Entry(_count)[2..];

    public static int Room(GaussianState state, int most) => (most + 1) * (state.Size + 2);

    public void Add(double residual, double variance)
    {
        var entry = Entry(_count++);
        (entry[0], entry[1]) = (residual, variance);
    }

    /// <summary>Updates the state with those of these points, and is then empty.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public void Apply(scoped in BodyPoints points)
    {
        if (_count == 0)
        {
            return;
        }

        var batch = new MeasurementBatch(stackalloc double[MeasurementBatch.Room(state.Size, _count)], state.Size, _count);
        var jacobian = batch.Jacobian;
        for (var i = 0; i < _count; i++)
        {
            var row = Entry(i)[2..];
            for (var k = points.IsRemembered ? Kinematics.Size : 0; k < row.Length; k++)
            {
                jacobian[k, i] = row[k];
            }
        }

        state.Project(batch);
        var covariance = batch.Covariance;
        for (var i = 0; i < _count; i++)
        {
            var (residual, variance) = (Entry(i)[0], Entry(i)[1]);
            batch.Innovation(i) = residual;
            covariance[i, i] = Math.Max(covariance[i, i] + variance, residual * residual / Outlying);
        }

        if (points is { Coverage: Coverage.Facing, IsRemembered: false })
        {
            ScanError.AddTo(batch);
        }

        state.Correct(batch);
        _count = 0;
    }

    private readonly Span<double> Entry(int i) => _room.Slice(i * (state.Size + 2), state.Size + 2);
}
