using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Lab.Simulation;

/// <summary>A plane, with pavements and ramps laid on it. All of it is ground: none of it is an object.</summary>
internal sealed class Ground
{
    private const double Sky = 1e4;
    private readonly HalfSpace _plane;
    private readonly ConvexPart[] _raised;

    private Ground(HalfSpace plane, ConvexPart[] raised) => (_plane, _raised) = (plane, raised);

    public static Ground Flat { get; } = Sloped(0, 0);

    /// <summary>A plane at <paramref name="height"/> over the origin that rises by the given amounts for each metre of x and y.</summary>
    public static Ground Sloped(double alongX, double alongY, double height = 0) => new(HalfSpace.Through(new(0, 0, height), new(-alongX, -alongY, 1)), []);

    /// <summary>Raises a rectangle by a step above the plane.</summary>
    public Ground WithKerb(Vec2 min, Vec2 max, double step = 0.15) => WithRamp(min, max, step, default);

    /// <summary>Raises a rectangle by a step at its corner <paramref name="min"/>, and from there by <paramref name="gradient"/>.</summary>
    public Ground WithRamp(Vec2 min, Vec2 max, double step, Vec2 gradient)
    {
        var corner = min.WithZ(step - _plane.Distance(min.WithZ(0)) / _plane.Normal.Z);
        var top = HalfSpace.Through(corner, _plane.Normal / _plane.Normal.Z - gradient.WithZ(0));
        return new(_plane, [.. _raised, new([top, .. ConvexPart.Box(min.WithZ(-Sky), max.WithZ(Sky)).Faces.Skip(2)])]);
    }

    public double Height(Vec2 at) => Sky - Cast(at.WithZ(Sky), new(0, 0, -1), 2 * Sky);

    /// <summary>The range at which a ray meets the ground, or <paramref name="limit"/> if it does not before that.</summary>
    public double Cast(Vec3 origin, Vec3 direction, double limit)
    {
        if (_plane.Normal.Dot(direction) is < 0 and var rate)
        {
            limit = Math.Min(limit, -_plane.Distance(origin) / rate);
        }

        foreach (var part in _raised)
        {
            limit = part.Cast(origin, direction, limit);
        }

        return limit;
    }

    /// <summary>A frame on the ground: tilted with it for something on wheels, else upright.</summary>
    public Pose Place(PlanarState state, bool tilts)
    {
        var position = state.Position.WithZ(Height(state.Position));
        if (!tilts)
        {
            return new(position, Quat.FromYaw(state.Yaw));
        }

        var ahead = Vec2.FromAngle(state.Yaw);
        var pitch = -Math.Atan((Height(state.Position + ahead) - Height(state.Position - ahead)) / 2);
        var roll = Math.Atan((Height(state.Position + ahead.Left / 2) - Height(state.Position - ahead.Left / 2)) * Math.Cos(pitch));
        return new(position, Quat.FromYaw(state.Yaw) * Quat.FromRotationVector(new(0, pitch, 0)) * Quat.FromRotationVector(new(roll, 0, 0)));
    }
}
