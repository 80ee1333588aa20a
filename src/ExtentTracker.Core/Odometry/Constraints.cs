using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>
/// The directions in which the scene does not hold the sensor. They are found by counting the patches that face each principal
/// direction: the sum of squares would not do, because the noise in the normals of a thousand patches along a tunnel adds up.
/// </summary>
/// <param name="FreeShifts">Projects onto the directions along which the sensor could move unseen.</param>
/// <param name="FreeTurns">Projects onto the axes about which it could turn unseen.</param>
/// <param name="Agreement">Of the patches that face a direction, the share that fit; the least over the directions that are held.</param>
internal readonly record struct Constraints(Sym3 FreeShifts, Sym3 FreeTurns, double Agreement)
{
    /// <summary>A patch faces a direction that is within 60 degrees of its normal.</summary>
    public const float Facing = 0.5f;

    /// <summary>So many patches face any direction by accident, where two surfaces meet: a number, and a share of all.</summary>
    private const double Accidents = 2, AccidentShare = 0.006;

    public static Constraints None => new(new(1, 0, 0, 1, 0, 1), new(1, 0, 0, 1, 0, 1), 1);

    /// <param name="pairings">The queries as they lie.</param>
    /// <param name="shifts">The information about the position.</param>
    /// <param name="turns">The information about the orientation.</param>
    public static Constraints Of(ReadOnlySpan<Pairing> pairings, Sym3 shifts, Sym3 turns)
    {
        Span<Vec3> axes = stackalloc Vec3[6];
        shifts.Axes(axes);
        turns.Axes(axes[3..]);
        var (facing, shiftSupport, turnSupport) = Count(pairings, Onto(axes), Onto(axes[3..]));
        var (found, needed) = (new Constraints(default, default, 1), Accidents + AccidentShare * pairings.Length);
        for (var i = 0; i < 3; i++)
        {
            found = new(
                found.FreeShifts + Sym3.Outer(axes[i], shiftSupport[i] < needed ? 1 : 0),
                found.FreeTurns + Sym3.Outer(axes[3 + i], turnSupport[i] < needed ? 1 : 0),
                facing[i] < 2 * needed ? found.Agreement : Math.Min(found.Agreement, shiftSupport[i] / facing[i]));
        }

        return found;
    }

    /// <summary>Whether the sensor could move along the ground, or turn about the vertical, unseen.</summary>
    public bool LeavesFree(Vec3 up)
    {
        var level = FreeShifts.Xx + FreeShifts.Yy + FreeShifts.Zz - up.Dot(FreeShifts.Times(up));
        return level > 0.5 || up.Dot(FreeTurns.Times(up)) > 0.5;
    }

    private static Matrix4x4 Onto(ReadOnlySpan<Vec3> axes) =>
        Matrix4x4.Transpose(Matrix4x4.Create(new(axes[0].Narrow(), 0), new(axes[1].Narrow(), 0), new(axes[2].Narrow(), 0), Vector4.Zero));

    /// <summary>For three directions and three axes at once.</summary>
    [MethodImpl(Compile.AtStart)]
    private static (Vector3 Facing, Vector3 Shifts, Vector3 Turns) Count(ReadOnlySpan<Pairing> pairings, Matrix4x4 directions, Matrix4x4 axes)
    {
        Vector3 facing = default, shifts = default, turns = default;
        foreach (ref readonly var pairing in pairings)
        {
            var along = Vector3.TransformNormal(pairing.Patch.Normal, directions);
            var faces = Vector3.GreaterThan(along * along, new(Facing * Facing));
            (facing, shifts) = (facing + (faces & Vector3.One), shifts + (faces & new Vector3(pairing.Fit)));

            // A turn moves a query by its distance from the axis, and off its patch by the moment of the normal.
            var moment = Vector3.TransformNormal(Vector3.Cross(pairing.Arm, pairing.Patch.Normal), axes);
            var onAxis = Vector3.TransformNormal(pairing.Arm, axes);
            var squaredDistance = new Vector3(pairing.Arm.LengthSquared()) - onAxis * onAxis;
            turns += Vector3.GreaterThan(moment * moment, squaredDistance * (Facing * Facing) + new Vector3(1e-4f)) & new Vector3(pairing.Fit);
        }

        return (facing, shifts, turns);
    }
}
