using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Odometry;

/// <summary>
/// One Gauss-Newton step for a sensor's position, orientation, velocity and turn rate. The rates show in the skew of the
/// sweep, and through the prior in how far the pose has come since the last sweep.
/// </summary>
internal sealed class NormalEquations
{
    private const int Position = 0, Orientation = 3, Velocity = 6, TurnRate = 9, Unknowns = 12, Columns = Unknowns + 1;

    /// <summary>Roots of the spectral densities of acceleration, from a braking car to a hand-held sensor: m/s^1.5 and rad/s^1.5.</summary>
    private const double Acceleration = 2, AngularAcceleration = 1;

    /// <summary>That of changes in the sideways acceleration, m/s^2.5. The faster a vehicle goes, the more gently it must be steered.</summary>
    private const double Swerve = 3;

    /// <summary>The error of the last pose: m and rad.</summary>
    private const double PositionError = 0.01, OrientationError = 0.001;

    /// <summary>The variance of the last rates, as a share of what one step adds to it.</summary>
    private const double RateError = 0.3;

    /// <summary>Information that pins a free direction to the prediction: a deviation of a hundredth of a millimetre.</summary>
    private const double Pinned = 1e10;

    private readonly float[] _columns = new float[Columns * Effort.MostQueries];
    private readonly double[] _system = new double[Unknowns * Columns];

    public Sym3 Shifts => Block(Position);

    public Sym3 Turns => Block(Orientation);

    /// <summary>Starts anew with what the queries say.</summary>
    public void Measure(ReadOnlySpan<Pairing> pairings, ReadOnlySpan<Vector4> queries, bool hasSkew)
    {
        var length = Fill(pairings, queries);
        _system.AsSpan().Clear();
        var measured = hasSkew ? Unknowns : Velocity;
        for (var row = 0; row < measured; row++)
        {
            for (var column = row; column < measured; column++)
            {
                At(row, column) = At(column, row) = MatchKernels.Dot(Column(row)[..length], Column(column)[..length]);
            }

            At(row, Unknowns) = -MatchKernels.Dot(Column(row)[..length], Column(Unknowns)[..length]);
        }
    }

    /// <summary>Adds the prior, and returns the better movement.</summary>
    /// <param name="current">At which the queries were measured.</param>
    /// <param name="predicted">The prior's mean.</param>
    /// <param name="seconds">Over which that was predicted.</param>
    /// <param name="constraints">Its free directions keep their prediction.</param>
    public Movement Solve(Movement current, Movement predicted, double seconds, in Constraints constraints)
    {
        var steering = Math.Min(AngularAcceleration, Swerve / predicted.Twist.Linear.Length);
        var turned = (predicted.Pose.Orientation * current.Pose.Orientation.Inverse).RotationVector;
        AddPrior(Position, predicted.Pose.Position - current.Pose.Position, predicted.Twist.Linear - current.Twist.Linear, Information(Acceleration, PositionError, seconds), constraints.FreeShifts);
        AddPrior(Orientation, turned, predicted.Twist.Angular - current.Twist.Angular, Information(steering, OrientationError, seconds), constraints.FreeTurns);
        Eliminate();
        var pose = new Pose(current.Pose.Position + Step(Position), (Quat.FromRotationVector(Step(Orientation)) * current.Pose.Orientation).Normalised);
        return new(pose, new(current.Twist.Linear + Step(Velocity), current.Twist.Angular + Step(TurnRate)));
    }

    /// <summary>Of a value and its rate along one axis, under white noise in the acceleration.</summary>
    private static Sym2 Information(double density, double error, double seconds)
    {
        var added = density * density * seconds;
        return new Sym2(error * error + added * seconds * seconds * (RateError + 1.0 / 3), added * seconds * (RateError + 0.5), added * (RateError + 1)).Inverse;
    }

    private static double Component(Vec3 v, int axis) => axis == 0 ? v.X : axis == 1 ? v.Y : v.Z;

    private ref double At(int row, int column) => ref _system[row * Columns + column];

    private Span<float> Column(int column) => _columns.AsSpan(column * Effort.MostQueries, Effort.MostQueries);

    private Sym3 Block(int i) => new(At(i, i), At(i, i + 1), At(i, i + 2), At(i + 1, i + 1), At(i + 1, i + 2), At(i + 2, i + 2));

    private Vec3 Step(int first) => new(At(first, Unknowns), At(first + 1, Unknowns), At(first + 2, Unknowns));

    /// <summary>Writes the weighted Jacobian and residuals, and returns their length in whole vectors. The weights are Geman and McClure's.</summary>
    [MethodImpl(Compile.AtStart)]
    private int Fill(ReadOnlySpan<Pairing> pairings, ReadOnlySpan<Vector4> queries)
    {
        var count = 0;
        for (var i = 0; i < pairings.Length; i++)
        {
            ref readonly var pairing = ref pairings[i];
            if (pairing.Patch.IsFound)
            {
                var weight = pairing.Fit / MathF.Sqrt(pairing.Patch.Variance);
                var normal = pairing.Patch.Normal * weight;
                var moment = Vector3.Cross(pairing.Arm, normal);
                Write(Position, count, normal);
                Write(Orientation, count, moment);
                Write(Velocity, count, normal * queries[i].W);
                Write(TurnRate, count, moment * queries[i].W);
                Column(Unknowns)[count++] = pairing.Residual * weight;
            }
        }

        var length = Vectorised.Whole(count);
        for (var column = 0; column < Columns; column++)
        {
            Column(column)[count..length].Clear();
        }

        return length;
    }

    [MethodImpl(Compile.Inline)]
    private void Write(int first, int row, Vector3 values)
    {
        var at = first * Effort.MostQueries + row;
        (_columns[at], _columns[at + Effort.MostQueries], _columns[at + 2 * Effort.MostQueries]) = (values.X, values.Y, values.Z);
    }

    private void AddPrior(int first, Vec3 toValue, Vec3 toRate, Sym2 information, Sym3 free)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            int value = first + axis, rate = value + Velocity;
            var pull = information * new Vec2(Component(toValue, axis), Component(toRate, axis));
            At(value, value) += information.Xx;
            At(rate, rate) += information.Yy;
            At(value, rate) += information.Xy;
            At(rate, value) += information.Xy;
            At(value, Unknowns) += pull.X + Pinned * Component(free.Times(toValue), axis);
            At(rate, Unknowns) += pull.Y + Pinned * Component(free.Times(toRate), axis);
            var pin = free.Times(new(axis == 0 ? Pinned : 0, axis == 1 ? Pinned : 0, axis == 2 ? Pinned : 0));
            for (var other = 0; other < 3; other++)
            {
                At(value, first + other) += Component(pin, other);
                At(rate, first + Velocity + other) += Component(pin, other);
            }
        }
    }

    /// <summary>Gauss-Jordan, which leaves the solution in the last column. The prior makes the matrix positive definite, so no pivots are needed.</summary>
    private void Eliminate()
    {
        for (var pivot = 0; pivot < Unknowns; pivot++)
        {
            var source = _system.AsSpan(pivot * Columns + pivot, Columns - pivot);
            var scale = 1 / source[0];
            foreach (ref var value in source)
            {
                value *= scale;
            }

            for (var row = 0; row < Unknowns; row++)
            {
                var target = _system.AsSpan(row * Columns + pivot, source.Length);
                var factor = row == pivot ? 0 : target[0];
                for (var i = 0; i < target.Length; i++)
                {
                    target[i] -= factor * source[i];
                }
            }
        }
    }
}
