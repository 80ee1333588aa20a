using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Tracks;

/// <summary>A vehicle's glass and paint turn some beams aside. What those meet seems to lie behind the vehicle, and to travel with it.</summary>
internal static class Reflections
{
    /// <summary>How nearly an image keeps its mirror's pace, as a share of that.</summary>
    private const double Pace = 0.25;

    /// <summary>Whether a mover is seen only through the box of a vehicle with which it keeps pace. So may a real one be, over a bonnet.</summary>
    public static bool MayBeImage(Track mover, ReadOnlySpan<Track> tracks, Vec3 sensor)
    {
        foreach (var vehicle in tracks)
        {
            if (vehicle is { IsConfirmed: true, Class.IsVehicle: true, Motion.IsMoving: true } && vehicle.MostReturns > mover.MostReturns
                && (mover.Velocity - vehicle.Velocity).Length < Pace * vehicle.Velocity.Length && Covers(vehicle, mover, sensor))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the line of sight to the middle of a track passes through a vehicle's box.</summary>
    private static bool Covers(Track vehicle, Track behind, Vec3 sensor)
    {
        var from = (sensor.Xy - vehicle.Centre).Into(vehicle.Axis).WithZ(sensor.Z - Middle(vehicle));
        var way = (behind.Centre - sensor.Xy).Into(vehicle.Axis).WithZ(Middle(behind) - sensor.Z);

        // The shares of the way at which it lies between each pair of faces must overlap.
        var (enters, leaves) = (0.0, 1.0);
        Narrow(from.X, way.X, vehicle.Box.Size.X / 2);
        Narrow(from.Y, way.Y, vehicle.Box.Size.Y / 2);
        Narrow(from.Z, way.Z, vehicle.Box.Size.Z / 2);
        return enters < leaves;

        void Narrow(double start, double step, double half)
        {
            var (one, other) = ((-half - start) / step, (half - start) / step);
            (enters, leaves) = (Math.Max(enters, Math.Min(one, other)), Math.Min(leaves, Math.Max(one, other)));
        }
    }

    private static double Middle(Track track) => track.Ground + track.Box.Centre.Z;
}
