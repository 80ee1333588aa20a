using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Models;

/// <summary>When a solid shape is worth the cost of learning: afresh as its box changes, and from one more view. A value.</summary>
/// <param name="Box">That the shape was seeded in.</param>
/// <param name="IsBlind">Whether there were no remembered returns to seed it with.</param>
internal readonly record struct Seeding(Box Box, bool IsBlind)
{
    /// <summary>How far a face of the body's box may move before the shape's prior misleads: m, and a share of the size across that face.</summary>
    private const double Play = 0.15, PlayShare = 0.15;

    /// <summary>A body slower than this, its doubt included, shows much the same returns in scan after scan, m/s.</summary>
    private const double Still = 0.5;

    /// <summary>It is then learned from only this often, s: a car that drives past has moved on by about its own length.</summary>
    private const double Revisit = 0.35;

    /// <summary>Since the shape was last learned from returns, s.</summary>
    private double Age { get; init; } = IsBlind ? double.PositiveInfinity : 0;

    /// <summary>Whether the memory has since had a whole view, of which a blind shape was shown only a few points.</summary>
    private bool IsOutdone { get; init; }

    public Seeding Aged(double seconds) => this with { Age = Age + seconds };

    public Seeding Shown(in View view) => this with { Age = 0, IsOutdone = IsBlind && view.Coverage == Coverage.Facing };

    public bool Suits(in Box box)
    {
        Vec3 shift = box.Centre - Box.Centre, growth = box.Size - Box.Size;
        return !IsOutdone && Holds(shift.X, growth.X, Box.Size.X) && Holds(shift.Y, growth.Y, Box.Size.Y) && Holds(shift.Z, growth.Z, Box.Size.Z);

        static bool Holds(double shift, double growth, double size) => Math.Abs(shift) + Math.Abs(growth) / 2 <= Play + PlayShare * size;
    }

    /// <summary>Whether a view would only repeat the last: the body is all but at rest, and the view's ends keep watch on it.</summary>
    public bool IsRepeat(Kinematics kinematics, in View view) =>
        view.Ends is not null && Age < Revisit && kinematics.Velocity.LengthSquared + kinematics.VelocityCovariance.Trace < Still * Still;
}
