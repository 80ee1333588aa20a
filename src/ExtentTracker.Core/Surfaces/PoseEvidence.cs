using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Surfaces;

/// <summary>
/// The normal equations of many residuals in how far a body lies from its frame: along the frame's x and y, about its z
/// axis, and upwards. They may be singular, as for a flat wall, and then say nothing in that direction.
/// </summary>
internal readonly struct PoseEvidence(NormalEquations4 equations)
{
    /// <summary>Less information than this, a deviation of ten metres, is none.</summary>
    private const float Nothing = 0.01f;

    public Matrix4x4 Information => equations.Information;

    public Vector4 Gradient => equations.Gradient;

    /// <summary>The most probable displacement, given the information of a prior about some guess.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector4 Solve(in Matrix4x4 prior, Vector4 guess) =>
        equations.TryFindCovariance(prior, out var covariance) ? Vector4.Transform(Gradient + Vector4.Transform(guess, prior), covariance) : guess;

    /// <summary>With an error that all residuals share, given by its information, which more of them would not average out.</summary>
    [MethodImpl(Compile.AtStart)]
    public PoseEvidence Sharing(in Matrix4x4 error)
    {
        var kept = equations.TryFindCovariance(error, out var covariance) ? covariance * error : default;
        return new(new(Information * kept, Vector4.Transform(Gradient, kept)));
    }

    /// <summary>Updates the state that the residuals were measured from, <paramref name="time"/> seconds from now: one independent row for each pivot.</summary>
    [MethodImpl(Compile.AtStart)]
    public void ApplyTo(Kinematics kinematics, double time)
    {
        var (rest, frame, state) = (equations, kinematics.Frame, kinematics.State);
        Span<double> prior = stackalloc double[Kinematics.Size], row = stackalloc double[Kinematics.Size];
        state.Mean[..Kinematics.Size].CopyTo(prior);
        for (var k = 0; k < 4; k++)
        {
            var pivot = rest.Information[k, k];
            if (!(pivot > Nothing))
            {
                continue;
            }

            var (along, measured) = (rest.Information.GetRow(k) / pivot, rest.Gradient[k] / pivot);
            rest.Add(along, measured, -pivot);
            frame.FillRow(default, time, new Vec2(along.X, along.Y), row);
            (row[Kinematics.Yaw], row[Kinematics.YawRate], row[Kinematics.Z]) = (along.Z, along.Z * time, along.W);
            double innovation = measured;
            for (var i = 0; i < row.Length; i++)
            {
                innovation -= row[i] * (state[i] - prior[i]);
            }

            state.Update(row, innovation, 1 / pivot);
        }
    }
}
