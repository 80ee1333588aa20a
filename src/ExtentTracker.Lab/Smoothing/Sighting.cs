using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Tracks;
using ExtentTracker.Lab.Gathering;

namespace ExtentTracker.Lab.Smoothing;

/// <summary>What the tracker believed of one track at one scan, whether or not it had confirmed it.</summary>
internal readonly record struct Sighting
{
    /// <summary>Tells apart the stretches over which a track's frame stayed on its body.</summary>
    public long Piece { get; init; }

    /// <summary>Of the body's steady frame.</summary>
    public Placement Frame { get; init; }

    /// <summary>The tracker's own box, in the fixed frame.</summary>
    public Cuboid Box { get; init; }

    /// <summary>The filter's, whether or not it was believed.</summary>
    public Vec2 Velocity { get; init; }

    /// <summary>Along any one direction.</summary>
    public float PositionVariance { get; init; }

    /// <summary>Of where the box lies on the frame.</summary>
    public float CentreVariance { get; init; }

    public float VelocityVariance { get; init; }

    /// <summary>Of the box.</summary>
    public float YawVariance { get; init; }

    public float Relevance { get; init; }

    public TrackMode Mode { get; init; }

    /// <summary>How many corners its traced outline has; none if its box describes it.</summary>
    public ushort Corners { get; init; }

    /// <summary>Whether a sensor found it since the scan before.</summary>
    public bool IsSeen { get; init; }

    public bool IsMoving { get; init; }

    public bool IsAtRest { get; init; }

    /// <summary>How many obstacle cells it showed.</summary>
    public int Cells { get; init; }

    public static Sighting Of(Track track, long piece, bool isSeen)
    {
        var (frame, estimate) = (track.Body.SteadyFrame, track.Estimate);
        return new()
        {
            Piece = piece,
            Frame = new(frame.Position.WithZ(frame.Z), frame.Axis.Angle),
            Box = new(estimate.Centre, estimate.Yaw, estimate.Size),
            Velocity = track.Velocity,
            PositionVariance = (float)track.PositionCovariance.Trace / 2,
            CentreVariance = (float)(track.Box.CentreVariance.X + track.Box.CentreVariance.Y) / 2,
            VelocityVariance = (float)track.VelocityCovariance.Trace / 2,
            YawVariance = (float)estimate.YawVariance,
            Relevance = (float)track.Attention.Relevance,
            Mode = track.Attention.Mode,
            Corners = (ushort)(track.IsTraced ? track.Outline.Count : 0),
            IsSeen = isSeen,
            IsMoving = track.Motion.IsMoving,
            IsAtRest = track.Motion.IsAtRest,
            Cells = track.Cells,
        };
    }
}
