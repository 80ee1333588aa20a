using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;

namespace ExtentTracker.Core.Surfaces;

/// <summary>
/// The normal equations of many residuals in how far a body lies from its frame: along the frame's x and y, about its z
/// axis, and upwards. They may be singular, as for a flat wall, and then say nothing in that direction.
/// </summary>
internal struct PoseEvidence
{
    /// <summary>Less information than this, a deviation of ten metres, is none.</summary>
    private const float Nothing = 0.01f;

    public Matrix4x4 Information { readonly get; private set; }

    public Vector4 Gradient { readonly get; private set; }

    /// <summary>One residual, which is <paramref name="row"/> times the displacement.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add(Vector4 row, float residual, float weight)
    {
        var weighted = row * weight;
        Information += Matrix4x4.Create(weighted * row.X, weighted * row.Y, weighted * row.Z, weighted * row.W);
        Gradient += weighted * residual;
    }

    /// <summary>The most probable displacement, given the information of a prior about some guess.</summary>
    public readonly Vector4 Solve(in Matrix4x4 prior, Vector4 guess) =>
        Matrix4x4.Invert(Information + prior, out var covariance) ? Vector4.Transform(Gradient + Vector4.Transform(guess, prior), covariance) : guess;

    /// <summary>With an error that all residuals share, given by its information, which more of them would not average out.</summary>
    public readonly PoseEvidence Sharing(in Matrix4x4 error)
    {
        var kept = Matrix4x4.Invert(Information + error, out var covariance) ? covariance * error : default;
        return new() { Information = Information * kept, Gradient = Vector4.Transform(Gradient, kept) };
    }

    /// <summary>Updates the state that the residuals were measured from, <paramref name="time"/> seconds from now: one independent row for each pivot.</summary>
    [MethodImpl(Compile.AtStart)]
    public readonly void ApplyTo(Kinematics kinematics, double time)
    {
        var (rest, frame, state) = (this, kinematics.Frame, kinematics.State);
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
